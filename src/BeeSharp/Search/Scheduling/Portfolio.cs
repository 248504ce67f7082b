using BeeSharp.Compiler;

namespace BeeSharp.Search;

/// <summary>Every strategy, and when it takes part. Of two that have earned the same, the earlier goes first.</summary>
internal static class Portfolio
{
    private static readonly Row[] Rows =
    [
        new("repair", s => When(s.Earlier.Count > 0), (s, _) => Propagates(s) ? new PropagationRepair(s) : new SatRepair(s)),
        new("clauses", SatLanes, (s, lane) => new SatSearch(s, lane)),
        new("lookahead", s => When(LookaheadSearch.Suits(s)), (s, _) => new LookaheadSearch(s)),
        new("clause-cores", s => When(Optimizes(s, Technique.Cores), SatLanes(s)), (s, lane) => new SatCores(s, lane)),
        new("clause-steps", s => When(Optimizes(s), SatLanes(s)), (s, lane) => new SatSteps(s, lane)),
        new("dive", s => When(Propagates(s) && !s.IsEnumeration), (s, _) => new Dive(s)),
        new("propagation", s => When(Propagates(s)), (s, _) => new ActivitySearch(s)),
        new("annotation", s => When(FollowsPlan(s)), (s, _) => new AnnotationSearch(s)),
        new("decisions", s => When(FollowsPlan(s) && !s.IsEnumeration), (s, _) => new DecisionSearch(s)),
        new("propagation-cores", s => When(Propagates(s) && Optimizes(s, Technique.Cores)), (s, _) => new PropagationCores(s)),
        new("probing", s => When(Propagates(s) && Optimizes(s)), (s, _) => new ObjectiveProbing(s)),
        new("local-search", s => When(Walks(s), 1 + s.Options.Workers / 6), (s, copy) => new AnnealingSearch(s, copy)),
        new("relaxation", s => When(Propagates(s) && !s.IsEnumeration && Allows(s, Technique.Relaxation)),
            (s, _) => new RelaxationSearch(s)),
        new("symmetry", s => When(Propagates(s) && s.MayPrune && Allows(s, Technique.Symmetry)), (s, _) => new SymmetryBreaking(s)),
        new("neighbourhoods", s => When(Propagates(s) && Optimizes(s, Technique.Neighbourhoods), (s.Options.Workers + 1) / 2),
            (s, copy) => new NeighbourhoodSearch(s, copy)),
    ];

    public static IEnumerable<string> Names => Rows.Select(row => row.Name);

    public static IEnumerable<Strategy> For(Exchange search)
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

    private static bool Optimizes(Exchange search, Technique technique = Technique.None) =>
        search.Objective is not null && Allows(search, technique);

    private static bool Allows(Exchange search, Technique technique) => search.Options.Compile.Allows(technique);

    private static bool Propagates(Exchange search) => search.Options.UsesPropagation;

    private static bool FollowsPlan(Exchange search) => Propagates(search) && search.Workshop.Model.SearchPlan.Count > 0;

    private static bool Walks(Exchange search) =>
        search is { IsEnumeration: false, Options.Engine: SolveEngine.Auto } && Propagates(search)
        && search.Options.Compile.Uses(Technique.LocalSearch);

    private static int SatLanes(Exchange search) =>
        When(search.Options.UsesClauses, search.Options.UsesPropagation ? (search.Options.Workers + 1) / 2 : search.Options.Workers);

    /// <param name="Name">As statistics and logs show it.</param>
    /// <param name="Copies">How many take part in a search.</param>
    /// <param name="Create">Makes one of them, given its number.</param>
    private sealed record Row(string Name, Func<Exchange, int> Copies, Func<Exchange, int, Strategy> Create);
}
