using System.Runtime.CompilerServices;
using BeeSharp.Modeling;

namespace BeeSharp;

public sealed partial class Model
{
    private readonly List<Preference> preferences = [];

    /// <summary>The soft constraints in the order in which they were added.</summary>
    public IReadOnlyList<Preference> Preferences => preferences.AsReadOnly();

    /// <summary>
    /// Adds a soft constraint: a solution may break it, at a cost. The total cost of each priority is minimised, from the highest down,
    /// and before any objective from <see cref="Minimize"/> or <see cref="Maximize"/>.
    /// </summary>
    /// <param name="condition">What should hold.</param>
    /// <param name="weight">What it costs if it does not.</param>
    /// <param name="label">Its heading in <see cref="Solution.Penalties"/>, which many may share; by default, the C# source.</param>
    /// <param name="priority">No gain at a lower priority makes up for any cost at a higher one.</param>
    /// <example>
    /// <code>
    /// model.Prefer(!works[ann, sunday], weight: 3, "days off");
    /// model.Penalize(hours - 40, weight: 2, "overtime", priority: 1);
    /// long overtime = model.Solve().Solution!.Penalties["overtime"];
    /// </code>
    /// </example>
    public Preference Prefer(
        BoolExpr condition, long weight = 1, [CallerArgumentExpression(nameof(condition))] string? label = null, int priority = 0) =>
        AddPreference((!Own(condition)).ToInt(), weight, label ?? condition.ToString(), priority);

    /// <summary>
    /// As <see cref="Prefer"/>, but each unit by which the amount exceeds 0 costs the weight. One without a value is free.
    /// </summary>
    public Preference Penalize(
        IntExpr amount, long weight = 1, [CallerArgumentExpression(nameof(amount))] string? label = null, int priority = 0) =>
        AddPreference(Excess(Own(amount)), weight, label ?? $"{amount}", priority);

    private static IntExpr Excess(IntExpr amount) =>
        amount.IsPartial ? BeeSharp.Constraints.If(amount > 0, amount, 0)
        : amount.Bounds.Min >= 0 ? amount
        : BeeSharp.Constraints.Max(amount, 0);

    internal Preference AddPreference(IntExpr amount, long weight, string label, int priority)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(weight);
        preferences.Add(new(amount, Domain.Checked(weight), label, priority));
        allObjectives = null;
        return preferences[^1];
    }

    private IEnumerable<Objective> PreferenceObjectives() =>
        from preference in preferences
        group preference by preference.Priority into level
        orderby level.Key descending
        let cost = BeeSharp.Constraints.WeightedSum(level.Select(each => each.Weight), level.Select(each => each.Amount))
        select new Objective(cost, Maximize: false) { IsOfPreferences = true };
}
