using BeeSharp.Compiler;

namespace BeeSharp.Search;

/// <summary>Every strategy, and how many copies of it take part. Of two that have earned the same, the earlier goes first.</summary>
internal static class Portfolio
{
    private const int All = int.MaxValue;

    private static readonly Row[] Rows =
    [
        InSat("repair", 1, q => q.Earlier.Count > 0 && !q.Options.UsesPropagation, (e, slot) => new SatRepair(e, slot)),
        InPropagation("repair", 1, q => q.Earlier.Count > 0, (e, slot) => new PropagationRepair(e, slot)),
        InSat("clauses", All, _ => true, (e, slot) => new SatSearch(e, slot)),
        InSat("lookahead", 1, LookaheadSearch.Suits, (e, slot) => new LookaheadSearch(e, slot)),
        InSat("clause-cores", All, q => Optimizes(q, Technique.Cores), (e, slot) => new SatCores(e, slot)),
        InSat("clause-steps", All, q => Optimizes(q), (e, slot) => new SatSteps(e, slot)),
        InPropagation("dive", 1, q => !q.IsEnumeration, (e, slot) => new Dive(e, slot)),
        InPropagation("propagation", All, _ => true, (e, slot) => new ActivitySearch(e, slot)),
        InPropagation("annotation", 1, HasPlan, (e, slot) => new AnnotationSearch(e, slot)),
        InPropagation("decisions", All, q => HasPlan(q) && !q.IsEnumeration, (e, slot) => new DecisionSearch(e, slot)),
        InPropagation("propagation-cores", 1, q => Optimizes(q, Technique.Cores), (e, slot) => new PropagationCores(e, slot)),
        InPropagation("probing", 1, q => Optimizes(q), (e, slot) => new ObjectiveProbing(e, slot)),
        new("local-search", q => !q.IsEnumeration && q.Options.Anneals, (e, pool) =>
            Copies(pool, threadsPerCopy: pool.KeepsRoutes ? 1 : 4).Select(copy => new AnnealingSearch(e, pool.Annealing, copy))),
        Apart("rows", threadsPerCopy: 2, q => !q.IsEnumeration && q.Options.Anneals && !q.Model.HasRoutes,
            (e, source, copy) => new RowSearch(e, source, copy)),
        Apart("relaxation", threadsPerCopy: 8, Relaxes, (e, source, copy) => new RelaxationSearch(e, source, copy)),
        Apart("load", threadsPerCopy: All, q => q.Options.UsesPropagation && Optimizes(q), (e, source, _) => new LoadBounding(e, source)),
        Apart("symmetry", threadsPerCopy: All, BreaksSymmetry, (e, source, _) => new SymmetryBreaking(e, source)),
        Apart("neighbourhoods", threadsPerCopy: 2, q => q.Options.UsesPropagation && Optimizes(q, Technique.Neighbourhoods),
            (e, source, copy) => new NeighbourhoodSearch(e, source, copy)),
    ];

    public static IEnumerable<string> Names => Rows.Select(row => row.Name).Distinct();

    /// <summary>Has the model compiled as far as the estimate needs, by which the strategies weigh themselves.</summary>
    public static IEnumerable<Strategy> For(IExchange exchange, SessionPool pool)
    {
        exchange.Query.Estimate = pool.Estimate(exchange);
        exchange.Query.SatTakesTurns = pool.Sat.All(slot => slot.IsFullyIncremental);
        foreach (Row row in Rows.Where(row => row.TakesPart(exchange.Query)))
        {
            foreach (Strategy strategy in row.Create(exchange, pool))
            {
                strategy.Name = row.Name;
                yield return strategy;
            }
        }
    }

    /// <summary>A strategy in each of at most so many copies of the SAT solver.</summary>
    private static Row InSat(string name, int copies, Func<Query, bool> when, Func<IExchange, SatSlot, Strategy> create) =>
        new(name, when, (exchange, pool) => pool.Sat.Take(copies).Select(slot => create(exchange, slot)));

    private static Row InPropagation(string name, int copies, Func<Query, bool> when, Func<IExchange, PropagationSlot, Strategy> create) =>
        new(name, when, (exchange, pool) => pool.Propagation.Take(copies).Select(slot => create(exchange, slot)));

    /// <summary>A strategy that builds an engine of its own from the problem.</summary>
    private static Row Apart(
        string name, int threadsPerCopy, Func<Query, bool> when, Func<IExchange, PropagationSlot, int, Strategy> create) =>
        new(name, when, (exchange, pool) => Copies(pool, threadsPerCopy).Select(copy => create(exchange, pool.Stating, copy)));

    private static IEnumerable<int> Copies(SessionPool pool, int threadsPerCopy) =>
        Enumerable.Range(0, 1 + (pool.Options.Workers - 1) / threadsPerCopy);

    private static bool Optimizes(Query query, Technique technique = Technique.None) =>
        query.Objective is not null && query.Options.Compile.Allows(technique);

    private static bool HasPlan(Query query) => query.Model.SearchPlan.Count > 0;

    private static bool Relaxes(Query query) =>
        query is { IsEnumeration: false, Options.UsesPropagation: true } && query.Options.Compile.Allows(Technique.Relaxation);

    // It searches nothing itself, so it also serves a solver that the user has named.
    private static bool BreaksSymmetry(Query query) => query.MayPrune && query.Options.Compile.Allows(Technique.Symmetry)
        && (query.Options.UsesPropagation || query.Options.NamedBackend is not null);

    /// <param name="Name">As statistics and logs show it.</param>
    /// <param name="TakesPart">Whether it has anything to do in a search, if its engine is there.</param>
    /// <param name="Create">Makes its copies.</param>
    private sealed record Row(string Name, Func<Query, bool> TakesPart, Func<IExchange, SessionPool, IEnumerable<Strategy>> Create);
}
