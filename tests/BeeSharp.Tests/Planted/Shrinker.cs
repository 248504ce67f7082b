using System.Numerics;
using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

/// <summary>Makes a failing model smaller, one step at a time, for as long as it still fails and still has its planted solution.</summary>
internal static class Shrinker
{
    private const int MaxAttempts = 3000;

    public static PlantedModel Shrink(PlantedModel failing, Func<PlantedModel, bool> fails)
    {
        int attempts = 0;
        bool IsBetter(PlantedModel candidate) => candidate.IsSound && fails(candidate);
        while (Smaller(failing).TakeWhile(_ => attempts++ < MaxAttempts).FirstOrDefault(IsBetter) is { } smaller) failing = smaller;
        return failing;
    }

    // The boldest steps come first. A copy drops the variables that nothing mentions.
    private static IEnumerable<PlantedModel> Smaller(PlantedModel planted)
    {
        Model model = planted.Model;
        PlantedModel Copy(IEnumerable<Constraint> constraints = null, IEnumerable<Objective> objectives = null,
            IEnumerable<Constraint[]> groups = null, IEnumerable<(IVariable, long)> hints = null, Action<ModelCopy> edit = null)
        {
            var copy = new ModelCopy(planted);
            edit?.Invoke(copy);
            copy.WithConstraints(constraints ?? model.Constraints).WithObjectives(objectives ?? model.Objectives);
            return copy.WithGroups(groups ?? model.Groups).WithHints(hints ?? model.Hints).WithSearchPlan().Planted;
        }

        for (int length = (model.Constraints.Count + 1) / 2; length > 0; length /= 2)
            foreach (Constraint[] dropped in model.Constraints.Chunk(length))
                yield return Copy(constraints: model.Constraints.Except(dropped));
        for (int i = 0; i < model.Objectives.Count; i++) yield return Copy(objectives: model.Objectives.Where((_, other) => other != i));
        foreach (Constraint[] group in model.Groups) yield return Copy(groups: model.Groups.Except([group]));
        if (model.Hints.Count > 0) yield return Copy(hints: []);

        foreach (Expr part in planted.Parts())
            foreach (Expr simpler in Simpler(planted, part)) yield return Copy(edit: copy => copy.Replacements[part] = simpler);
        foreach (IntVar variable in model.AllVariables.OfType<IntVar>())
            foreach (Domain domain in Narrower(variable.Domain, planted.ValueOf(variable)))
                yield return Copy(edit: copy => copy.Domains[variable] = domain);
    }

    // Its planted value, or one of its operands.
    private static IEnumerable<Expr> Simpler(PlantedModel planted, Expr part)
    {
        if (part.Op != Op.Constant && Evaluator.Evaluate(part, planted.Values) is { } value && BigInteger.Abs(value) <= Domain.Limit)
            yield return part is BoolExpr ? (BoolExpr)value.IsOne : (IntExpr)(long)value;
        foreach (Expr operand in part.Operands.Where(operand => operand is BoolExpr == part is BoolExpr)) yield return operand;
    }

    // Half way to the planted value, from below or from above.
    private static IEnumerable<Domain> Narrower(Domain domain, long value)
    {
        Domain Between(long min, long max) =>
            Domain.OfRanges(domain.Ranges.ToArray().Select(range => (Math.Max(range.Min, min), Math.Min(range.Max, max))));
        if (domain.Min < value) yield return Between(value - (value - domain.Min) / 2, domain.Max);
        if (domain.Max > value) yield return Between(domain.Min, value + (domain.Max - value) / 2);
    }
}
