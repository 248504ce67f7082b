using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Mends an earlier solution that no longer fits. It assumes all its values, and gives up a few of those that a refutation blames until
/// the rest can be completed. It has one turn, which costs nothing to ask for and so comes first.
/// </summary>
internal static class Repair
{
    public static Candidate? In(Session session, Query query)
    {
        List<Literal> always = session.Question.Assumptions;
        List<Literal> kept =
        [
            .. from pair in query.Earlier
               where !pair.Variable.Declaration.IsHidden && !session.Compilation.Definitions.Defines(pair.Variable)
               where pair.Variable.Domain.Contains(pair.Value)
               select session.Source.Assumable(Conditions.Within(pair.Variable, pair.Value, pair.Value)),
        ];
        if (!session.Flush(kept)) return null;
        Policy policy = query.Options.Policy;
        long until = session.Work + (long)(policy.RepairWork + policy.RepairCompilations * query.Estimate.CompileWork);
        while (session.Work < until)
        {
            List<Literal> assumptions = [.. always, .. kept];
            SatStatus status = session.Search(assumptions, until - session.Work);
            if (status != SatStatus.Unsatisfiable) return status == SatStatus.Satisfiable ? session.Candidate() : null;
            Literal[] blamed = [.. session.Core(assumptions).Where(i => i >= always.Count).Select(i => assumptions[i])];
            if (blamed is []) return null;
            kept.RemoveAll(blamed.TakeLast(1 + blamed.Length / 4).ToHashSet().Contains);
        }
        return null;
    }
}

internal sealed class PropagationRepair(IExchange exchange, PropagationSlot slot) : PropagationStrategy(exchange, slot)
{
    private bool hasTried;

    public override double Weight => hasTried || Exchange.HasSolution ? 0 : 1;

    // Local search mends routes long before they could be expanded.
    public override double Setup => Query.Estimate.DeferredWork;

    public override long LengthOfTurn => 0;

    protected override void Run(PropagationSession session, long work)
    {
        hasTried = true;
        session.Optimizer.AimAtHints();
        if (Repair.In(session, Query) is { } mended) Offer(mended);
    }
}

internal sealed class SatRepair(IExchange exchange, SatSlot slot) : SatStrategy(exchange, slot)
{
    private bool hasTried;

    public override double Weight => hasTried || Exchange.HasSolution || !Slot.IsFullyIncremental ? 0 : 1;

    public override double Setup => 0;

    public override long LengthOfTurn => 0;

    protected override void Run(SatSession session, long until)
    {
        hasTried = true;
        session.Prefer(Query.Hints);
        if (Repair.In(session, Query) is { } mended) Offer(mended);
    }
}
