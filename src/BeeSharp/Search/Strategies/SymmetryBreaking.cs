using BeeSharp.Compiler;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// Looks for symmetries once a search has turned out not to be easy, and has the SAT solver and the propagating engine break them.
/// Local search and neighbourhoods never hear of it, since to them every copy of a solution is welcome.
/// </summary>
internal sealed class SymmetryBreaking(Exchange search) : ProblemStrategy(search)
{
    private SymmetryBreaker? breaker;
    private IEnumerator<BoolExpr?>? conditions;
    private bool isDone, hasLookedBehindRows;

    public override double Weight => isDone ? 0 : Policy.SymmetryWeight;

    public override double Setup => base.Setup + (breaker is null ? Search.Estimate.CompileWork : 0);

    protected override long Work(PropagationSession session, long work)
    {
        long before = breaker?.Work ?? 0;
        breaker ??= new(session.Problem, session.Terms, Search.Options.NewBudget(Search.Cancellation));
        conditions ??= breaker.Conditions().GetEnumerator();
        for (long until = breaker.Work + work; !isDone && breaker.Work < until && !Search.IsOver;)
        {
            isDone = !conditions.MoveNext();
            if (isDone || conditions.Current is not { } condition) continue;
            Search.Cuts.Add([new(Bound: null, condition)]);

            // Of two symmetric solutions, one is left.
            Advance(0.5);
        }
        long done = breaker.Work - before;
        if (isDone && !hasLookedBehindRows) done += LookBehindRows();
        return done;
    }

    // What it finds there goes with no other cut.
    private long LookBehindRows()
    {
        hasLookedBehindRows = true;
        if (Search.Objective is not null || !Search.Cuts.IsEmpty) return 0;
        var (pool, options) = (Search.Workshop, Search.Options);
        if (SymmetryConditions.BehindSortedRows(pool.Model, pool.Constraints, options.Given, options.Compile, Search.Cancellation)
            is not { } behind) return 0;
        (breaker, conditions, isDone) = (behind, null, false);
        return Search.Estimate.CompileWork + behind.Work;
    }
}
