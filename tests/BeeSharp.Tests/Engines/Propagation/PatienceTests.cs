using System.Diagnostics;
using BeeSharp.Engines.Propagation;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Tests;

/// <summary>No single step of the engine runs far past its limit.</summary>
public class PatienceTests
{
    [Fact]
    public void A_long_chain_of_differences_is_interrupted()
    {
        var engine = new LcgEngine(new(long.MaxValue), seed: 0);
        Atom guard = engine.NewBoolean();
        Affine[] times = [.. Enumerable.Range(0, 3000).Select(_ => engine.NewInteger(0, 1_000_000))];
        for (int i = 1; i < times.Length; i++) engine.AddDifference(guard, times[i - 1].Side, 1, times[i].Side);
        long before = engine.Work;
        engine.Solve([guard], work: 100);
        Assert.InRange(engine.Work - before, 0, 10_000);
    }

    [Fact]
    public void Loading_one_large_statement_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        var loader = new Loader(new SolveOptions().NewEngine(0, source.Token));
        loader.Declare(Domain.Range(0, 0));
        Affine[] items = [.. Enumerable.Range(1, 1500).Select(Affine.Of)];
        foreach (Affine _ in items) loader.Declare(Domain.Range(0, 1500));
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => loader.Load([new AllDifferentStatement(items, Except: 0)]));
    }

    [Fact]
    public void Blaming_assumptions_after_bounds_have_crept_takes_linear_time()
    {
        // Under the guard, x and y raise each other in steps of 1 for a long way.
        const long Steps = 100_000;
        var engine = new LcgEngine(new(long.MaxValue), seed: 0);
        Atom guard = engine.NewBoolean();
        Affine x = engine.NewInteger(0, 10 * Steps), y = engine.NewInteger(0, 10 * Steps);
        engine.AddDifference(guard, x.Side, 0, y.Side);
        engine.Add(new LinearPropagator(engine.Trail, Atom.True, [new(Steps - 1, y.Side), new(Steps, -x.Side)], bound: -Steps), size: 2);
        var clock = Stopwatch.StartNew();
        Assert.Equal(SatStatus.Unsatisfiable, engine.Solve([guard, x.AtMost(Steps - 1)], work: long.MaxValue));
        Assert.Equal([0, 1], engine.Core);
        Assert.InRange(clock.ElapsedMilliseconds, 0, 5000);
    }
}
