using System.Text;
using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

/// <summary>A model and one of its solutions. <paramref name="Values"/> follows <see cref="Model.AllVariables"/>.</summary>
internal sealed record PlantedModel(Model Model, long[] Values)
{
    public Solution Solution => new(Model, Values);

    /// <summary>Whether a bit for each value is affordable everywhere.</summary>
    public bool IsNarrow =>
        Parts().Concat(Model.AllVariables.Cast<Expr>()).OfType<IntExpr>().All(number => number.Bounds.Magnitude <= 1000);

    /// <summary>Whether the values still are a solution, with a value for each objective.</summary>
    public bool IsSound => new ModelChecker(Model).Fault(Values) is null
        && Model.Objectives.All(objective => Evaluator.Evaluate(objective.Value, Values) is not null);

    public static PlantedModel Of(int seed) => new Planter(seed).Grow();

    /// <summary>The expressions and all their parts, each once, outer ones first.</summary>
    public static List<Expr> Parts(params IEnumerable<Expr> roots)
    {
        var seen = new HashSet<Expr>();
        List<Expr> parts = [.. roots.Where(seen.Add)];
        for (int i = 0; i < parts.Count; i++) parts.AddRange(parts[i].Operands.Where(seen.Add));
        return parts;
    }

    public List<Expr> Parts() =>
        Parts([.. Model.Constraints.Select(constraint => constraint.Condition), .. Model.Objectives.Select(objective => objective.Value)]);

    public long ValueOf(IVariable variable) => Values[variable.Declaration.Index];

    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (IVariable variable in Model.AllVariables)
        {
            text.Append(variable.Declaration.IsHidden ? "hidden " : "");
            text.AppendLine($"{variable.Name} in {variable.Domain}, planted {ValueOf(variable)}");
        }
        foreach (var (number, constraint) in Model.Constraints.Index()) text.AppendLine($"{number}: {constraint.Condition}");
        foreach (GlobalNode node in Parts().Select(part => part.Data).OfType<GlobalNode>())
            if (Show(node) is not "[]" and var data) text.AppendLine($"{node.Name} has {data}");
        foreach (Constraint[] group in Model.Groups)
            text.AppendLine("group " + string.Join(' ', group.Select(member => Model.Constraints.ToList().IndexOf(member))));
        foreach (Objective objective in Model.Objectives)
            text.AppendLine($"{(objective.Maximize ? "maximize" : "minimize")} {objective.Value}");
        foreach (var (variable, value) in Model.Hints) text.AppendLine($"hint {variable.Name} = {value}");
        foreach (var (items, item, value) in Model.SearchPlan)
            text.AppendLine($"search {string.Join(' ', items.Select(variable => variable.Name))} by {item} and {value}");
        return text.ToString();
    }

    private static string Show(object data) => data switch
    {
        long[] numbers => $"[{string.Join(' ', numbers)}]",
        TableNode table => string.Join(' ', table.Rows.Select(Show)),
        RegularNode(_, var automaton) => $"start {automaton.Start}, " + string.Join(' ', automaton.Transitions.Select(step =>
            $"{step.From}-{step.Symbol}->{step.To}{(automaton.Accepts(step.To) ? "!" : "")}")),
        _ => Show(((GlobalNode)data).Numbers),
    };
}
