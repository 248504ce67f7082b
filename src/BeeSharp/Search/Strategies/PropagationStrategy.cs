using BeeSharp.Engines.Propagation;

namespace BeeSharp.Search;

/// <summary>A strategy that works in one copy of the propagating engine, and shares what that learns.</summary>
internal abstract class PropagationStrategy(IExchange exchange, PropagationSlot slot) : ProblemStrategy(exchange, slot)
{
    public sealed override EngineKind Engine => EngineKind.Propagation;

    public sealed override PropagationSlot Slot { get; } = slot;

    public override double Setup => base.Setup + (Slot.Built?.IsLoaded == true ? 0 : LoadWork);

    protected sealed override long Run(StatedProblem stated, long work)
    {
        PropagationSession session = Slot.Built!;
        long before = session.Work;
        session.AddCuts();
        if (session.Compilation.IsRefuted) Exhaust([]);
        else Run(session, work);
        return session.Work - before;
    }

    protected abstract void Run(PropagationSession session, long work);

    /// <summary>Searches by a rule, or by activity if there is none.</summary>
    protected void Improve(PropagationSession session, IBranchingRule? rule, long work)
    {
        session.Optimizer.Engine.BranchingRule = rule;
        Improve(session.Stated, session.Optimizer, work);
    }
}
