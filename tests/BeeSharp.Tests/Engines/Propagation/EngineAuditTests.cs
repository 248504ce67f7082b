using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Tests;

public class EngineAuditTests
{
    [Fact]
    public void It_names_a_propagator_whose_reason_excludes_the_known_solution()
    {
        var engine = new LcgEngine(new(long.MaxValue), seed: 0);
        Affine x = engine.NewInteger(0, 9), y = engine.NewInteger(0, 9);
        engine.Observer = new EngineAudit([x.AtLeast(5), x.AtMost(5), y.AtLeast(5), y.AtMost(5)]);
        engine.Add(new LinearPropagator(engine.Trail, Atom.True, [new(1, x.Side), new(1, y.Side)], bound: 9), size: 2);
        var error = Assert.Throws<AuditException>(() => engine.Solve([x.AtLeast(5)], work: 1000));
        Assert.Contains("the propagator LinearPropagator", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void It_follows_the_known_solution_through_the_engines_own_variables()
    {
        var engine = new LcgEngine(new(long.MaxValue), seed: 0);
        (Atom known, Atom own, Atom other) = (engine.NewBoolean(), engine.NewBoolean(), engine.NewBoolean());
        engine.Observer = new EngineAudit([known, !other]);
        engine.AddClause(!known, own);
        engine.AddClause(!own, other);
        Assert.Throws<AuditException>(() => engine.Solve([known], work: 1000));
    }
}
