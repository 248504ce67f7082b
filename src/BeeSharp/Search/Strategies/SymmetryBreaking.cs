using BeeSharp.Compiler;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// Looks for symmetries once a search has turned out not to be easy, and has the SAT solver and the propagating engine break them.
/// Local search and neighbourhoods never hear of it, since to them every copy of a solution is welcome.
/// </summary>
internal sealed class SymmetryBreaking(IExchange exchange, PropagationSlot source) : ProblemStrategy(exchange, source)
{
    private SymmetryBreaker? breaker;
    private IEnumerator<BoolExpr?>? conditions;
    private bool isDone, hasLookedBehindRows;

    public override double Weight => isDone ? 0 : Policy.SymmetryWeight * (GoesFirst ? Policy.SymmetryWork : 1);

    public override double Setup => base.Setup + (breaker is null ? Query.Estimate.CompileWork : 0);

    // What it finds after such a solver has started would come too late.
    private bool GoesFirst => !Query.SatTakesTurns && Spent < Policy.SymmetryWork;

    protected override long Run(StatedProblem stated, long work)
    {
        long before = breaker?.Work ?? 0;
        breaker ??= new(stated.Problem, stated.Terms, Query.Options.NewBudget(Exchange.Cancellation));
        conditions ??= breaker.Conditions().GetEnumerator();
        for (long until = breaker.Work + work; !isDone && breaker.Work < until && !Exchange.IsOver;)
        {
            isDone = !conditions.MoveNext();
            if (isDone || conditions.Current is not { } condition) continue;
            Exchange.Cuts.Add([new(Bound: null, condition)]);

            // Of two symmetric solutions, one is left.
            Advance(0.5);
        }
        long done = breaker.Work - before;
        if (isDone && !hasLookedBehindRows) done += LookBehindRows();
        return done;
    }

    // These conditions are not valid beside other cuts, so they are sought only if there are none.
    private long LookBehindRows()
    {
        hasLookedBehindRows = true;
        if (Query.Objective is not null || !Exchange.Cuts.IsEmpty) return 0;
        var (model, options) = (Query.Model, Query.Options);
        if (SymmetryConditions.BehindSortedRows(model, Query.Constraints, options.Given, options.Compile, Exchange.Cancellation)
            is not { } behind) return 0;
        (breaker, conditions, isDone) = (behind, null, false);
        return Query.Estimate.CompileWork + behind.Work;
    }
}
