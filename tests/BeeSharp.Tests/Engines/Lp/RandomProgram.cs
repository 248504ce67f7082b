using BeeSharp.Engines.Lp;

namespace BeeSharp.Tests;

/// <summary>A random integer program, with the means to enumerate it.</summary>
internal sealed class RandomProgram
{
    /// <summary>Its rows pass through or near one point. The spread is the number of digits by which their sizes differ.</summary>
    public RandomProgram(Random random, int columns, int rows, int widest, int spread, bool feasible)
    {
        Low = [.. Enumerable.Range(0, columns).Select(_ => widest > 1 && random.Next(3) == 0 ? random.Next(-widest, widest) : 0L)];
        High = [.. Low.Select(low => low + (random.Next(2) == 0 ? 1 : random.Next(widest + 1)))];
        int costRange = random.Next(3) == 0 ? 1 : 30;
        Costs = [.. Low.Select(_ => random.Next(-costRange, costRange + 1) * Size())];
        Planted = [.. Low.Select((low, j) => random.NextInt64(low, High[j] + 1))];
        for (int i = 0; i < rows; i++)
        {
            int[] used = [.. Enumerable.Range(0, random.Next(2, 9)).Select(_ => random.Next(columns))];
            long size = Size();
            int range = random.Next(3) == 0 ? 1 : 12;
            long[] coefficients = [.. used.Select(_ => random.NextInt64(-range * size, range * size + 1))];
            long centre = used.Select((j, k) => coefficients[k] * Planted[j]).Sum();
            if (!feasible && random.Next(rows) < 2) centre += random.Next(-9, 10) * size;
            int kind = random.Next(7);
            long? low = kind < 3 ? null : centre - random.Next(2) * random.Next(range + 1) * size;
            long? high = kind > 3 ? null : centre + random.Next(2) * random.Next(range + 1) * size;
            Rows.Add(LpRow.Of(used, coefficients, low, high));
        }

        long Size() => (long)Math.Pow(10, random.Next(spread + 1));
    }

    public long[] Low { get; }

    public long[] High { get; }

    public long[] Costs { get; }

    /// <summary>A solution, if a feasible program was asked for.</summary>
    public long[] Planted { get; }

    public List<LpRow> Rows { get; } = [];

    public static long Sum(ReadOnlySpan<int> columns, ReadOnlySpan<long> coefficients, long[] point)
    {
        long sum = 0;
        for (int k = 0; k < columns.Length; k++)
            sum += coefficients[k] * point[columns[k]];
        return sum;
    }

    public static bool Holds(LpRow row, long[] point)
    {
        long sum = Sum(row.Columns, row.Coefficients, point);
        return !(sum < row.Low || sum > row.High);
    }

    public static bool Holds(ColumnBounds box, long[] point) =>
        point.Index().All(x => x.Item >= box.Low[x.Index] && x.Item <= box.High[x.Index]);

    public long Cost(long[] point) => point.Select((value, j) => value * Costs[j]).Sum();

    public LinearProgram Build()
    {
        LinearProgram program = new(Low, High, Costs);
        foreach (LpRow row in Rows)
            program.AddRow(row, RowKind.Permanent);
        return program;
    }

    /// <summary>Goes to a random node, and returns its bounds.</summary>
    public ColumnBounds Branch(Random random, LinearProgram program)
    {
        ColumnBounds box = new(Low, High);
        for (int count = random.Next(4); count > 0; count--)
        {
            int j = random.Next(Low.Length);
            (random.Next(2) == 0 ? box.Low : box.High)[j] = random.NextInt64(box.Low[j], box.High[j] + 1);
        }
        for (int j = 0; j < Low.Length; j++)
            program.SetBounds(j, box.Low[j], box.High[j]);
        return box;
    }

    public List<long[]> Solutions()
    {
        IEnumerable<long[]> points = [[]];
        foreach ((long low, long high) in Low.Zip(High))
            points = points.SelectMany(point => Enumerable.Range((int)low, (int)(high - low + 1)).Select(v => (long[])[.. point, v]));
        return [.. points.Where(point => Rows.All(row => Holds(row, point)))];
    }
}
