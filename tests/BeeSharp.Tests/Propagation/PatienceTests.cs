using System.Diagnostics;
using BeeSharp.Propagation;
using BeeSharp.Propagation.Loading;
using BeeSharp.Propagation.Propagators;
using BeeSharp.Sat;
using BeeSharp.Statements;

namespace BeeSharp.Tests;

/// <summary>No single step of the engine runs far past its limit.</summary>
public class PatienceTests
{
    [Fact]
    public void A_long_chain_of_differences_is_interrupted()
    {
        var engine = new Engine(new(long.MaxValue), seed: 0);
        Atom guard = engine.NewBoolean();
        Affine[] times = [.. Enumerable.Range(0, 3000).Select(_ => engine.NewInteger(0, 1_000_000))];
        for (int i = 1; i < times.Length; i++) engine.AddDifference(guard, times[i - 1].Side, 1, times[i].Side);
        long before = engine.Work;
        engine.Solve([guard], work: 100, default);
        Assert.InRange(engine.Work - before, 0, 10_000);
    }
}
