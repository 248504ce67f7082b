using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Searches a small formula with the <see cref="LookaheadSolver"/>. It earns its time by the part of its tree that it refutes.
/// </summary>
internal sealed class LookaheadSearch(IExchange exchange, SatSlot slot) : SatStrategy(exchange, slot)
{
    private LookaheadSolver? solver;
    private (SatSession? Session, int Variables, int Literals) loaded;

    public override EngineKind Engine => EngineKind.Lookahead;

    public override double Weight => Slot.Built?.SmallFormula is not null || (Slot.Built is null && Query.Options.ShufflesTurns)
        ? Policy.LookaheadWeight * Favour
        : 0;

    /// <summary>It takes no assumptions, and knows nothing of values that should be tried first.</summary>
    public static bool Suits(Query query) =>
        query is { MayPrune: true, Objective: null, IsEnumeration: false, Hints: [], Earlier: [] }
        && query.Options is { UsesClauses: true, UsesPropagation: true } && query.Options.Compile.Allows(Technique.Lookahead);

    protected override void Run(SatSession session, long until)
    {
        if (session.SmallFormula is not { } clauses) return;

        // A solution can be read only if it meets the dominance cuts too, so new ones mean a new start.
        var formula = (session, Variables: session.Compilation.Numbering.Count, clauses.Count);
        if (solver is null || loaded != formula) (solver, loaded) = (new(formula.Variables, [.. clauses], Query.Options.Seed), formula);
        var (before, refuted) = (solver.Work, solver.Refuted);
        SatStatus status = solver.Solve(until - session.Work, Exchange.Cancellation);
        session.Charge(solver.Work - before);

        // The easy parts of a tree fall first, so the longer it has taken, the less its progress is believed.
        Advance((solver.Refuted - refuted) * Policy.Horizon / (Policy.Horizon + Spent + 1));
        if (status == SatStatus.Satisfiable) Offer(new(session.Compilation.Decode(solver.Assignment()), Name));
        if (status == SatStatus.Unsatisfiable) Exhaust([]);
    }
}
