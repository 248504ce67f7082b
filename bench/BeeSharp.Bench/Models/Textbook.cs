using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>The families that the paper lacks, each in its usual model with its usual symmetry breaking.</summary>
internal static class Textbook
{
    /// <summary>The shortest ruler whose marks are all at different distances. Its first gap is less than its last.</summary>
    public static Model Golomb(int count)
    {
        var model = new Model();
        IntVar[] marks = model.NewInts("mark", count, 0, count * count);
        model.Add(marks[0] == 0);
        foreach (var (mark, next) in marks.Zip(marks[1..])) model.Add(mark < next);
        IntVar[] distances =
            [.. Pairs(count).Select(pair => Named(model, $"d_{pair.I}_{pair.J}", marks[pair.J] - marks[pair.I], 1, count * count))];
        model.Add(AllDifferent(distances));
        model.Add(distances[0] < distances[^1]);
        model.Minimize(marks[^1]);
        return model;
    }

    /// <summary>Blocks of k out of v points, with each pair of points in lambda blocks. The rows and the columns are sorted.</summary>
    public static Model BlockDesign(int v, int k, int lambda)
    {
        var model = new Model();
        int r = lambda * (v - 1) / (k - 1), b = v * r / k;
        BoolVar[][] rows = [.. Enumerable.Range(0, v).Select(point => model.NewBools($"in{point}", b))], columns = Transposed(rows);
        foreach (BoolVar[] row in rows) model.Add(Count(row) == r);
        foreach (BoolVar[] column in columns) model.Add(Count(column) == k);
        foreach (var (i, j) in Pairs(v)) model.Add(Count(rows[i].Zip(rows[j], (x, y) => x & y)) == lambda);
        foreach (var (line, next) in rows.Zip(rows[1..]).Concat(columns.Zip(columns[1..]))) model.Add(LexLessOrEqual(next, line));
        return model;
    }

    /// <summary>1..n² with equal sums on rows, columns and diagonals, in Frénicle's standard form.</summary>
    public static Model MagicSquare(int n)
    {
        var model = new Model();
        IntVar[][] rows = [.. Enumerable.Range(0, n).Select(row => model.NewInts($"row{row}", n, 1, n * n))];
        model.Add(AllDifferent(rows.SelectMany(row => row)));
        IEnumerable<IntVar> falling = rows.Select((row, i) => row[i]), rising = rows.Select((row, i) => row[^(i + 1)]);
        IEnumerable<IntVar>[] lines = [.. rows, .. Transposed(rows), falling, rising];
        foreach (var line in lines) model.Add(Sum(line) == n * (n * n + 1) / 2);
        foreach (IntVar corner in new[] { rows[0][^1], rows[^1][0], rows[^1][^1] }) model.Add(rows[0][0] < corner);
        model.Add(rows[0][1] < rows[1][0]);
        return model;
    }

    /// <summary>A graph with that many edges and no cycle shorter than five. The rows of its adjacency matrix are sorted.</summary>
    public static Model Girth(int vertices, int edges)
    {
        var model = new Model();
        BoolExpr[][] joined = [.. Enumerable.Range(0, vertices).Select(_ => Enumerable.Repeat<BoolExpr>(false, vertices).ToArray())];
        foreach (var (i, j) in Pairs(vertices)) joined[i][j] = joined[j][i] = model.NewBool($"edge_{i}_{j}");
        model.Add(Count(Pairs(vertices).Select(pair => joined[pair.I][pair.J])) == edges);
        foreach (var (i, j) in Pairs(vertices))
        {
            int[] others = [.. Enumerable.Range(0, vertices).Except([i, j])];
            model.Add(AtMostOne([joined[i][j], .. others.Select(k => joined[i][k] & joined[k][j])]));
            model.Add(LexLessOrEqual(others.Select(k => joined[i][k]), others.Select(k => joined[j][k])));
        }
        return model;
    }

    /// <summary>A permutation whose differences at each distance all differ. Its first item is less than its last.</summary>
    public static Model Costas(int n)
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", n, 1, n);
        model.Add(AllDifferent(x));
        for (int gap = 1; gap < n - 1; gap++)
            model.Add(AllDifferent(Enumerable.Range(0, n - gap).Select(i =>
                Named(model, $"d_{gap}_{i}", x[i + gap] - x[i], 1 - n, n - 1))));
        model.Add(x[0] < x[^1]);
        return model;
    }

    private static IntVar Named(Model model, string name, IntExpr value, int min, int max)
    {
        IntVar variable = model.NewInt(name, min, max);
        model.Add(variable == value);
        return variable;
    }

    private static IEnumerable<(int I, int J)> Pairs(int n) =>
        from i in Enumerable.Range(0, n) from j in Enumerable.Range(i + 1, n - i - 1) select (i, j);

    private static T[][] Transposed<T>(T[][] rows) => [.. rows[0].Select((_, column) => Array.ConvertAll(rows, row => row[column]))];
}
