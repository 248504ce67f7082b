using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Follows a known solution through an engine, and throws an <see cref="AuditException"/> at the first reason or learnt clause that
/// excludes it. The engine's own variables have no known value, so they get the bounds that the reasons so far force on them.
/// </summary>
internal sealed class EngineAudit : IObserver
{
    // By side: what holds in the known solution.
    private readonly Dictionary<Side, long> lower = new() { [Side.Of(0)] = 0, [-Side.Of(0)] = 0 };

    public EngineAudit(IEnumerable<Atom> facts)
    {
        foreach (Atom fact in facts) Check([fact], "loading the propagating engine");
    }

    public void OnEvent(LcgEngine engine, int index)
    {
        Event change = engine.Trail[index];
        var inferred = new Atom(change.Side, change.Asked);
        if (change.Cause == Event.NoCause)
        {
            if (change.Level == 0) Check([inferred], "a fact given to the propagating engine");
            return;
        }

        // The weakest bound has the most lifted reason.
        foreach (long value in (ReadOnlySpan<long>)[change.Old + 1, change.Asked])
        {
            var reason = new Reason(engine.Trail, engine.Propagators);
            reason.ExplainEvent(index, value);
            CheckReason(reason, inferred with { Value = value }, engine.Propagators[change.Cause]);
        }
    }

    public void OnConflict(LcgEngine engine)
    {
        var reason = new Reason(engine.Trail, engine.Propagators);
        reason.ExplainConflict();
        CheckReason(reason, Atom.False, engine.Propagators[engine.Trail.Conflict.Cause]);
    }

    public void OnLearnt(ReadOnlySpan<Atom> clause) => Check(clause, "a learnt clause");

    private void CheckReason(Reason reason, Atom inferred, Propagator cause) =>
        Check([inferred, .. reason.Atoms.Select(atom => !atom)], $"the propagator {cause.GetType().Name}");

    private bool Holds(Atom atom) => lower.TryGetValue(atom.Side, out long bound) && bound >= atom.Value;

    private void Check(ReadOnlySpan<Atom> clause, string culprit)
    {
        Atom[] possible = [.. clause.ToArray().Where(atom => !Holds(!atom))];
        if (possible.Length == 0)
            throw new AuditException(culprit, $"it says that one of these holds: {string.Join(", ", clause.ToArray())}");
        if (possible is [var only] && !Holds(only)) lower[only.Side] = only.Value;
    }
}
