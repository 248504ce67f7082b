using BeeSharp.Dominance;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Looks for symmetries once a search has turned out not to be easy, and has the SAT solver and the propagating engine break them.
/// Local search and neighbourhoods never hear of it, since to them every copy of a solution is welcome.
/// </summary>
internal sealed class SymmetryBreaking(Search search) : ProblemStrategy(search)
{
    private const long Wait = 3000;

    private SymmetryBreaker? breaker;
    private IEnumerator<BoolExpr?>? conditions;
    private bool isDone;

    public override double Share => isDone ? 0 : 1;

    public override double Setup => base.Setup + (breaker is null ? Wait + Search.Outlook.CompileWork : 0);

    public override double Persistence => 0.3;

    protected override long Work(PropagationSession session, long work)
    {
        long before = breaker?.Work ?? 0;
        breaker ??= new(session.Problem, session.Terms, Search.Cancellation);
        conditions ??= breaker.Conditions().GetEnumerator();
        for (long until = breaker.Work + work; !isDone && breaker.Work < until && !Search.IsOver;)
        {
            isDone = !conditions.MoveNext();
            if (!isDone && conditions.Current is { } condition) Search.Lemmas.Add([new(Bound: null, condition)]);
        }
        return breaker.Work - before;
    }
}
