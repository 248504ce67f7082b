using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Searches a small formula with the <see cref="LookaheadSolver"/>. It earns its time by the part of its tree that it refutes.
/// </summary>
internal sealed class LookaheadSearch(Exchange search) : SatStrategy(search, lane: 0)
{
    private LookaheadSolver? solver;
    private (SatSession? Session, int Variables, int Literals) loaded;

    public override EngineKind Engine => EngineKind.Lookahead;

    public override double Weight => Built?.SmallFormula is not null || (Built is null && Search.Options.ShufflesTurns)
        ? Policy.LookaheadWeight * Favour
        : 0;

    /// <summary>It takes no assumptions, and knows nothing of values that should be tried first.</summary>
    public static bool Suits(Exchange search) =>
        search is { MayPrune: true, Objective: null, IsEnumeration: false, Hints: [], Earlier: [] }
        && search.Options is { UsesClauses: true, UsesPropagation: true } && search.Options.Compile.Allows(Technique.Lookahead);

    protected override void Run(SatSession session, long until)
    {
        if (session.SmallFormula is not { } clauses) return;

        // A solution can be read only if it meets the dominance cuts too, so new ones mean a new start.
        var formula = (session, Variables: session.Compilation.Numbering.Count, clauses.Count);
        if (solver is null || loaded != formula) (solver, loaded) = (new(formula.Variables, [.. clauses], Search.Options.Seed), formula);
        var (before, refuted) = (solver.Work, solver.Refuted);
        SatStatus status = solver.Solve(until - session.Work, Search.Cancellation);
        session.Charge(solver.Work - before);

        // The easy parts of a tree fall first, so the longer it has taken, the less its progress is believed.
        Advance((solver.Refuted - refuted) * Policy.Horizon / (Policy.Horizon + Spent + 1));
        if (status == SatStatus.Satisfiable) Offer(new(session.Compilation.Decode(solver.Assignment()), Name));
        if (status == SatStatus.Unsatisfiable) Exhaust([]);
    }
}
