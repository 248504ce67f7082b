using BeeSharp.Bench;
using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Tests.Limits;

[Trait("SatSolver", "Any")]
public class MemoryTests : Sandbox
{
    // From running out while declaring, through stating and encoding, to loading an engine.
    [Theory]
    [InlineData("sat")]
    [InlineData("propagation")]
    [InlineData("auto")]
    public void Wherever_memory_runs_out_the_error_names_a_line(string engine)
    {
        IEnumerable<int> all = Enumerable.Range(0, 400);
        string path = Write("m.bee", string.Concat(all.Select(i => $"new_int(x{i},0,40)\nnew_int(free{i},0,9)\n"))
            + string.Concat(all.Skip(1).Select(i => $"int_neq(x{i},x{i - 1})\n")));
        int refusals = 0;
        for (int size = 10; Bee("solve", path, "--engine", engine, "--memory-limit", $"{size}K") is { Code: not 0 } ran; refusals++)
        {
            Assert.Matches(@"m\.bee:\d+:\d+: error: .*memory limit", ran.Error);
            size += size / 4;
        }
        Assert.InRange(refusals, 10, 50);
    }

    [Fact]
    public void Local_search_places_many_rectangles_in_memory_that_grows_with_their_number()
    {
        const int Count = 1500;
        var problem = Meanings.Restate(new LargeModel("NoOverlap", Count, slack: Count).Model).Value.Problem;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Annealer.For(problem with { Hints = [.. problem.Declared.Select(variable => (variable, 700L))] }, seed: 1).Run(work: 0);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000 * Count);
        Assert.Throws<LimitException>(() => Annealer.For(problem, seed: 1, new(limit: 100 * Count)));
    }
}
