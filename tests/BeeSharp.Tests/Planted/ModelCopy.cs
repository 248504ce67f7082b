using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

/// <summary>A new model made from parts of a planted one. It gains a variable when the first part that mentions it is copied.</summary>
internal sealed class ModelCopy
{
    private readonly PlantedModel original;
    private readonly ExprCopier copier;
    private readonly Dictionary<Constraint, Constraint> constraints = [];
    private readonly HashSet<Constraint[]> groups = [];
    private readonly Dictionary<IVariable, Expr> variables = [];
    private readonly long[] values;

    public ModelCopy(PlantedModel original)
    {
        (this.original, values) = (original, new long[original.Values.Length]);
        copier = new(expr => Replacements.TryGetValue(expr, out Expr other) ? Copy(other) : expr is IVariable name ? Declare(name) : null);
    }

    public Model Model { get; } = new();

    /// <summary>Its values have room for the variables that are yet to come.</summary>
    public PlantedModel Planted => new(Model, values);

    /// <summary>Parts of the original, and what to copy in their place.</summary>
    public Dictionary<Expr, Expr> Replacements { get; } = [];

    public Dictionary<IVariable, Domain> Domains { get; } = [];

    public T Copy<T>(T expr) where T : Expr => copier.Copy(expr);

    public ModelCopy WithConstraints(IEnumerable<Constraint> chosen)
    {
        foreach (Constraint constraint in chosen) constraints[constraint] = Model.Require(Copy(constraint.Condition), default);
        return this;
    }

    /// <summary>Adds those of the groups whose members have all been copied, each once.</summary>
    public ModelCopy WithGroups(IEnumerable<Constraint[]> chosen)
    {
        foreach (Constraint[] group in chosen.Where(group => group.All(constraints.ContainsKey) && groups.Add(group)))
            Model.Group(group.Select(member => constraints[member]));
        return this;
    }

    public ModelCopy WithObjectives(IEnumerable<Objective> chosen)
    {
        foreach (Objective objective in chosen) Model.Optimize(objective with { Value = Copy(objective.Value) });
        return this;
    }

    /// <summary>Adds those of the hints whose variables have been copied.</summary>
    public ModelCopy WithHints(IEnumerable<(IVariable Variable, long Value)> chosen)
    {
        foreach (var (variable, value) in chosen)
        {
            Expr copy = variables.GetValueOrDefault(variable);
            if (copy is IntVar number) Model.Hint(number, value);
            if (copy is BoolVar flag) Model.Hint(flag, value == 1);
        }
        return this;
    }

    /// <summary>Adds the search plan, over the variables that have been copied.</summary>
    public ModelCopy WithSearchPlan()
    {
        IVariable[] Copies(IVariable[] items) => [.. items.Select(variables.GetValueOrDefault).OfType<IVariable>()];
        Model.SearchPlan.AddRange(original.Model.SearchPlan.Select(step => step with { Items = Copies(step.Items) }));
        return this;
    }

    private Expr Declare(IVariable variable)
    {
        values[Model.AllVariables.Count] = original.ValueOf(variable);
        bool hidden = variable.Declaration.IsHidden;
        return variables[variable] = variable is BoolVar
            ? Model.DeclareBool(variable.Name, hidden, default)
            : Model.DeclareInt(variable.Name, Domains.GetValueOrDefault(variable, variable.Domain), hidden, default);
    }
}
