using BeeSharp.Storage;

namespace BeeSharp.Solving.Strategies;

/// <summary>Every strategy, and when it takes part. Of two that have earned the same, the earlier goes first.</summary>
internal static class Lineup
{
    private static readonly Row[] Rows =
    [
        new("clauses", SatLanes, (search, lane) => new ClauseSearch(search, lane)),
        new("clause-cores", search => When(Optimizes(search, Technique.Cores), SatLanes(search)), (search, lane) => new ClauseCores(search, lane)),
        new("clause-steps", search => When(Optimizes(search), SatLanes(search)), (search, lane) => new Stepping(search, lane)),
        new("clause-neighbourhoods", search => When(Optimizes(search, Technique.Neighbourhoods), SatLanes(search)),
            (search, lane) => new AssumedNeighbourhoods(search, lane)),
        new("fresh-start", search => When(Recompiles(search), SatLanes(search)), (search, lane) => new FreshStart(search, lane)),
        new("cases", search => When(Recompiles(search) && search.Options.Threads > 1 && search.Options.UsesClauses), (search, _) => new Cases(search)),
        new("dive", search => When(Propagates(search) && !search.IsEnumeration), (search, _) => new Dive(search)),
        new("propagation", search => When(Propagates(search)), (search, _) => new ActivitySearch(search)),
        new("annotation", search => When(Propagates(search) && search.Workshop.Model.SearchPlan.Count > 0), (search, _) => new Annotation(search)),
        new("propagation-cores", search => When(Propagates(search) && Optimizes(search, Technique.Cores)), (search, _) => new PropagationCores(search)),
        new("local-search", search => When(Walks(search), 1 + search.Options.Threads / 6), (search, copy) => new Walking(search, copy)),
        new("relaxation", search => When(Propagates(search) && !search.IsEnumeration && search.Options.Compile.Allows(Technique.Relaxation)),
            (search, _) => new Relaxing(search)),
        new("neighbourhoods", search => When(Propagates(search) && Optimizes(search, Technique.Neighbourhoods), (search.Options.Threads + 1) / 2),
            (search, copy) => new LargeNeighbourhoods(search, copy)),
    ];

    public static IEnumerable<string> Names => Rows.Select(row => row.Name);

    public static IEnumerable<Strategy> For(Search search)
    {
        foreach (Row row in Rows)
        {
            for (int copy = 0, copies = row.Copies(search); copy < copies; copy++)
            {
                Strategy strategy = row.Create(search, copy);
                strategy.Name = row.Name;
                yield return strategy;
            }
        }
    }

    private static int When(bool condition, int copies = 1) => condition ? copies : 0;

    private static bool Optimizes(Search search, Technique technique = Technique.None) =>
        search.Objective is not null && search.Options.Compile.Allows(technique);

    private static bool Propagates(Search search) => search.Options.UsesPropagation;

    // Beside a SAT solver that the user has chosen, it runs only where it is known to be far better.
    private static bool Walks(Search search) =>
        search is { IsEnumeration: false, Options.Engine: SolveEngine.Auto } && search.Options.Compile.Uses(Technique.LocalSearch)
        && (Propagates(search) || search is { Objective: null, Conditions: [], Outlook.IsArithmeticOfDistinct: true, Workshop.IsFullyIncremental: true });

    private static bool Recompiles(Search search) =>
        search is { MayCommit: true, Incumbent.Objectives.Count: 1, Conditions: [], Options: { ProofPath: null, Compile.Simplify: true } };

    private static int SatLanes(Search search) =>
        When(search.Options.UsesClauses, search.Options.UsesPropagation ? (search.Options.Threads + 1) / 2 : search.Options.Threads);

    /// <param name="Name">As statistics and logs show it.</param>
    /// <param name="Copies">How many take part in a search.</param>
    /// <param name="Create">Makes one of them, given its number.</param>
    private sealed record Row(string Name, Func<Search, int> Copies, Func<Search, int, Strategy> Create);
}
