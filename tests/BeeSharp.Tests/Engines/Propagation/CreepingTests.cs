using BeeSharp.Engines.Propagation;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Cycles over domains that no engine could cross in small steps.</summary>
public class CreepingTests
{
    [Fact]
    public void A_positive_cycle_fails_without_creeping()
    {
        var engine = new LcgEngine(new(long.MaxValue), seed: 0);
        Affine[] x = [.. Enumerable.Range(0, 5).Select(_ => engine.NewInteger(0, 1L << 60))];
        Atom[] guards = [.. x.Select(_ => engine.NewBoolean())];
        for (int i = 0; i < x.Length; i++) engine.AddDifference(guards[i], x[i].Side, i - 2 + (i == 0 ? 1 : 0), x[(i + 1) % x.Length].Side);
        Assert.Equal(SatStatus.Unsatisfiable, engine.Solve(guards, work: 1000));
        Assert.Equal([0, 1, 2, 3, 4], engine.Core);
        Assert.Equal(SatStatus.Satisfiable, engine.Solve(guards.AsSpan(1), work: 1000));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void Tasks_of_variable_length_cannot_all_wait_for_each_other(int shortest)
    {
        var engine = new LcgEngine(new(long.MaxValue), seed: 0);
        Affine[] starts = [.. Enumerable.Range(0, 5).Select(_ => engine.NewInteger(0, 1L << 50))];
        for (int i = 0; i < starts.Length; i++)
        {
            Addend[] terms = [new(1, starts[i].Side), new(1, engine.NewInteger(shortest, 9).Side), new(1, -starts[(i + 1) % 5].Side)];
            engine.Add(new LinearPropagator(engine.Trail, Atom.True, terms, 0), terms.Length);
        }
        Assert.Equal(shortest > 0 ? SatStatus.Unsatisfiable : SatStatus.Satisfiable, engine.Solve([], work: 1000));
    }

    // Only the times keep the successors from forming short tours.
    [Fact]
    public void A_tour_with_waiting_times_has_the_same_optimum_over_any_horizon()
    {
        const int Nodes = 6;
        foreach (int seed in Enumeration.Seeds(10))
        {
            long Optimum(long horizon, SolveEngine engine)
            {
                var (model, random) = (new Model(), new Random(seed));
                IntVar[] next = model.NewInts("next", Nodes, 0, Nodes - 1), arrival = model.NewInts("arrival", Nodes, 0, horizon);
                IntExpr[] legs = [.. next.Select(to =>
                    Element([.. next.Select(_ => (long)random.Next(1, 9))], to) + model.NewInt("wait", 0, 9))];
                model.Add(AllDifferent(next) & arrival[1] + random.Next(12) <= arrival[2]);
                for (int node = 1; node < Nodes; node++) model.Add(arrival[node] + legs[node] == Element(arrival, next[node]));
                model.Minimize(Sum(legs));
                SolveResult result = model.Solve(new() { Engine = engine, Compile = new() { MemoryLimit = 64 << 20 } });
                Assert.Equal(SolveStatus.Optimal, result.Status);
                return result.ObjectiveValues[0];
            }
            Assert.Equal(Optimum(90, SolveEngine.Sat), Optimum(1L << 40, SolveEngine.Propagation));
        }
    }
}
