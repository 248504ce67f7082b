using BeeSharp.Engines.LocalSearch;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class ReservoirTests
{
    [Theory]
    [InlineData(SolveEngine.Sat)]
    [InlineData(SolveEngine.Propagation)]
    public void Tasks_take_at_their_start_and_give_at_their_end_unless_they_are_absent(SolveEngine engine)
    {
        int[] lengths = [2, 1, 2], takes = [2, 3, 0], gives = [4, 0, 1];
        var model = new Model();
        IntVar[] starts = model.NewInts("start", 3, 0, 3);
        BoolVar last = model.NewBool("last");
        TaskInterval[] tasks = [.. starts.Select((start, i) => new TaskInterval(start, lengths[i], i == 2 ? last : null))];
        model.Add(Reservoir(tasks, takes, gives, min: 0, max: 4, initial: 2));

        long StockAt(long time, long[] values) => 2 + Enumerable.Range(0, 2 + (int)values[3])
            .Sum(i => (values[i] + lengths[i] <= time ? gives[i] : 0) - (values[i] <= time ? takes[i] : 0));
        IEnumerable<long[]> expected = Flat.Product(model.Variables.Select(variable => variable.Domain.Values.ToArray()))
            .Where(values => Enumerable.Range(0, 6).All(time => StockAt(time, values) is >= 0 and <= 4));
        IEnumerable<long[]> found = model.Solutions(new SolveOptions { Engine = engine }).Select(solution => solution.Values);
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Select(values => string.Join(' ', values)).Order(), found.Select(values => string.Join(' ', values)).Order());
    }

    [Fact]
    public void Local_search_alone_interleaves_what_fills_and_what_drains()
    {
        var model = new Model();
        IntVar[] times = model.NewInts("time", 60, 0, 500);
        model.Add(AllDifferent(times) & Reservoir(times, times.Select((_, i) => i < 30 ? 2 : -2), min: 0, max: 6, initial: 0));
        var problem = Meanings.Restate(model).Value.Problem;
        Assert.True(Meanings.IsSolution(problem, Annealer.For(problem, seed: 1).Run(work: 2_000_000)));
    }

    [Fact]
    public void Lists_of_different_lengths_are_refused()
    {
        IntVar[] x = new Model().NewInts("x", 2, 0, 3);
        Assert.Throws<ArgumentException>(() => Reservoir(x, [1], 0, 1, 0));
        Assert.Throws<ArgumentException>(() => Reservoir([new TaskInterval(x[0], 1)], [1], [1, 2], 0, 1, 0));
    }
}
