using BeeSharp.Compiling;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Gives up a SAT session, so that the model is compiled anew under the best bound. That loses what the solver has learnt, and pays only
/// where the bound shrinks the domains so much that a large or binary formula becomes a small unary one, as a makespan does to start times.
/// </summary>
internal sealed class FreshStart(Search search, int lane) : Strategy(search)
{
    private const long LargeFormula = 200_000;

    private double gapAtLastLook = double.MaxValue;

    // The share is small, so that while solutions still come fast the next bound is waited for.
    public override double Share =>
        Search.HasSolution && Search.Workshop.BuiltSat(lane) is { Question.Cost: { Sum.Terms.Length: 1 } cost } session
        && Gap(cost) <= gapAtLastLook / 2 && IsHeavy(session.Compilation)
            ? 0.5
            : 0;

    public override double Setup => 2 * Search.Outlook.CompileWork;

    public override Place Place => Search.Workshop.SatPlaces[lane];

    protected override long Run(long work)
    {
        SatSession session = Search.Workshop.BuiltSat(lane)!;
        gapAtLastLook = Gap(session.Question.Cost!);
        if (Values([.. Search.Options.Given, Search.LastingBound!]) <= Values(session.Source.Options.Given) / 2)
        {
            Search.Workshop.Discard(lane);
            Search.Incumbent.Report(SolvePhase.Compiling);
        }
        return (long)Setup;
    }

    private static bool IsHeavy(Compilation compilation) => compilation.ClauseCount >= LargeFormula || compilation.Store.HasBinaryDigits;

    private double Gap(CostFunction cost) => (double)Search.Cost - cost.FirstMin;

    private double Values(IReadOnlyList<BoolExpr> given) =>
        Lookahead.Domains(Search.Workshop.Model, given, Search.Options.Compile, Search.Cancellation)
            ?.Sum(domain => (double)domain.Count) ?? 1;
}
