using BeeSharp.Engines.Lp;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class FlowCutTests
{
    private const int Arcs = 4;

    [Fact]
    public void Cuts_keep_every_flow_of_a_network_with_fixed_charges()
    {
        int violated = 0;
        foreach (Random random in Enumeration.Seeds(300).Select(seed => new Random(seed)))
        {
            long[] low = [.. Enumerable.Range(0, Arcs).Select(_ => -2L * random.Next(2)), .. new long[Arcs]];
            long[] high = [.. Enumerable.Range(0, Arcs).Select(_ => random.NextInt64(2, 5)), .. Enumerable.Repeat(1L, Arcs)];
            List<LpRow> rows = Network(random, low, high);
            IEnumerable<long[]> all = Flat.Product(low.Zip(high, (from, to) => Domain.Range(from, to).Values.ToArray()));
            List<long[]> solutions = [.. all.Where(point => rows.TrueForAll(row => RandomProgram.Holds(row, point)))];
            LinearProgram program = new(low, high, [.. low.Select(_ => random.NextInt64(-1, 9))]);
            FlowSeparator separator = Load(program, rows);
            for (int round = 0; round < 3; round++)
            {
                var (point, cuts) = CutOnce(program, separator);
                Assert.All(cuts, cut => Assert.True(solutions.TrueForAll(solution => RandomProgram.Holds(cut, solution))));
                violated += cuts.Count(cut => cut.Violation(point) > 1e-3);
            }
        }
        Assert.True(violated > 100, $"{violated} cuts");
    }

    [Fact]
    public void Cuts_along_a_path_reach_the_optimum_of_lot_sizing()
    {
        // The columns are what is made, whether a week has a set-up, and the stock at its end. Two set-ups with 30 in stock are best.
        long[] demands = [10, 20, 40, 10];
        long[] Each(long value) => [.. demands.Select(_ => value)];
        LinearProgram program = new(new long[12], [.. Each(1000), .. Each(1), .. Each(1000)], [.. Each(0), .. Each(50), .. Each(1)]);
        List<LpRow> rows = [];
        foreach (var (week, demand) in demands.Index())
        {
            rows.Add(LpRow.Of([week, 4 + week], [1, -1000], null, 0));
            rows.Add(LpRow.Of([week, 8 + week, 7 + week], [1, -1, week > 0 ? 1 : 0], demand, demand));
        }
        FlowSeparator separator = Load(program, rows);
        program.Solve();
        Assert.Equal(4, program.Certificate.Bound);
        for (int round = 0; round < 10; round++) CutOnce(program, separator);
        Assert.Equal(130, program.Certificate.Bound);
    }

    // Each arc has a flow, and a Boolean that opens it or, as a negated one would, closes it.
    private static List<LpRow> Network(Random random, long[] low, long[] high)
    {
        List<LpRow> rows = [];
        int[] arcs = [.. Enumerable.Range(0, Arcs)];
        foreach (int arc in arcs)
        {
            long closes = random.Next(2), sign = 2 * closes - 1;
            rows.Add(LpRow.Of([arc, Arcs + arc], [1, sign * high[arc]], null, closes * high[arc]));
            rows.Add(LpRow.Of([arc, Arcs + arc], [-1, -sign * low[arc]], null, -closes * low[arc]));
        }
        long[] planted = [.. arcs.Select(arc => random.NextInt64(low[arc], high[arc]))];
        for (int node = 0; node < 2; node++)
        {
            long[] signs = random.GetItems<long>([-1, 0, 1, 1, 2], Arcs);
            long supply = RandomProgram.Sum(arcs, signs, planted);
            rows.Add(LpRow.Of(arcs, signs, supply, random.Next(3) == 0 ? null : supply));
        }
        return rows;
    }

    private static FlowSeparator Load(LinearProgram program, List<LpRow> rows)
    {
        FlowSeparator separator = new(program.Root, new(program));
        foreach (LpRow row in rows)
        {
            program.AddRow(row, RowKind.Permanent);
            separator.Add(row);
        }
        return separator;
    }

    private static (double[] Point, List<LpRow> Cuts) CutOnce(LinearProgram program, FlowSeparator separator)
    {
        program.Solve();
        double[] point = [.. Enumerable.Range(0, program.ColumnCount).Select(program.Value)];
        List<LpRow> cuts = [];
        separator.Separate(program, point, cuts);
        foreach (LpRow cut in cuts) program.AddRow(cut, RowKind.Cut);
        return (point, cuts);
    }
}
