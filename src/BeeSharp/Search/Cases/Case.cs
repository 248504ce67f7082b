using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// A range that a case holds a printed variable to. <paramref name="Variable"/> is a position in <see cref="Model.Variables"/>.
/// </summary>
internal readonly record struct Restriction(int Variable, long Min, long Max)
{
    /// <summary>Whether it is held out of the range instead.</summary>
    public bool IsOutside { get; init; }

    public BoolExpr ConditionIn(Model model) =>
        Conditions.Within(model.Variables[Variable], Min, Max) is var within && IsOutside ? !within : within;
}

/// <summary>A part of a model's solutions.</summary>
internal sealed record Case(IReadOnlyList<Restriction> Restrictions)
{
    public static Case Whole { get; } = new([]);

    /// <summary>The part of this case within a range, which replaces any earlier and wider one for that variable.</summary>
    public Case With(Restriction narrower) => new([.. Restrictions.Where(other => other.Variable != narrower.Variable), narrower]);

    public BoolExpr[] ConditionsIn(Model model) => [.. Restrictions.Select(range => range.ConditionIn(model))];

    public bool Contains(Solution solution) => Restrictions.All(range =>
        solution.ValueOf(solution.Model.Variables[range.Variable]) is var value
            && (value >= range.Min && value <= range.Max) != range.IsOutside);
}
