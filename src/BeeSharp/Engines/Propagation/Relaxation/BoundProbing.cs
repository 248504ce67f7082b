using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Tries both values of each Boolean, and keeps the bounds on wide integers that follow either way. Propagation gains little by that,
/// but the rows for conditions take their constants from those bounds.
/// </summary>
internal static class BoundProbing
{
    private const int Wide = 32;

    /// <summary>Works for about so much at most. The engine must be settled. The cost variable is in no such row.</summary>
    public static void Narrow(LcgEngine engine, int cost, long work)
    {
        Trail trail = engine.Trail;
        bool IsWide(int variable) => variable != cost && trail.RootSpan(variable) > Wide;
        if (!Enumerable.Range(0, trail.VariableCount).Any(IsWide)) return;

        long until = engine.Work + work;
        for (int variable = 1; variable < trail.VariableCount && engine.Work < until; variable++)
        {
            var raised = new Atom(Side.Of(variable), trail.Max(variable));
            if (trail.Size(variable) != 2 || !engine.TryDecide(raised, until - engine.Work)) continue;
            List<Atom> bounds = [.. Enumerable.Range(0, trail.Count).Select(index => new Atom(trail[index].Side, trail[index].New))
                .Where(bound => IsWide(bound.Variable))];
            engine.Backtrack(0);
            if (!engine.TryDecide(!raised, until - engine.Work)) continue;
            bounds = bounds.ConvertAll(bound => bound with { Value = Math.Min(bound.Value, trail.Lower(bound.Side)) });
            foreach (Atom bound in bounds) engine.AddClause(bound);
            if (!engine.Settle(until - engine.Work)) return;
        }
    }
}
