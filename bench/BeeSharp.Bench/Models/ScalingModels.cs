using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>Satisfiable models of about n constraints whose formulas grow in proportion, so that the compiler's cost should too.</summary>
internal static class ScalingModels
{
    public static (string Name, Func<int, Model> Build)[] Kinds { get; } =
        [("colouring", Colouring), ("sums", Sums), ("all-different", Differences), ("gates", Gates), ("equalities", Equalities)];

    public static Model Sums(int n) => Planted(n, max: 7, width: 3, (items, values) => Sum(items) <= values.Sum() + 1);

    /// <summary>One long chain in random order, which simplification collapses to a single integer.</summary>
    public static Model Equalities(int n)
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", n + 1, 0, 15);
        int[] order = [.. Enumerable.Range(0, n)];
        new Random(0).Shuffle(order);
        foreach (int i in order) model.Add(x[i] + x[i + 1] == 15);
        return model;
    }

    private static Model Colouring(int n) =>
        Planted(n, max: 4, width: 2, (items, values) => values[0] != values[1] ? items[0] != items[1] : null);

    private static Model Differences(int n) =>
        Planted(n, max: 7, width: 4, (items, values) => values.Distinct().Count() == values.Length ? AllDifferent(items) : null);

    private static Model Gates(int n)
    {
        var (model, random) = (new Model(), new Random(0));
        BoolVar[] wires = model.NewBools("wire", n + 100);
        for (int i = 100; i < wires.Length; i++)
        {
            BoolVar a = wires[i - random.Next(1, 50)], b = wires[i - random.Next(50, 100)];
            model.Add(wires[i] == (i % 3) switch { 0 => a ^ b, 1 => a & !b, _ => a | b });
        }
        return model;
    }

    /// <summary>Constraints on random variables, each true of one secret assignment.</summary>
    private static Model Planted(int n, int max, int width, Func<IntVar[], long[], BoolExpr?> state)
    {
        var (model, random) = (new Model(), new Random(0));
        IntVar[] x = model.NewInts("x", n / 2 + 100, 0, max);
        while (model.Constraints.Count < n)
        {
            int[] picked = [.. Enumerable.Range(0, width).Select(_ => random.Next(x.Length))];
            if (state([.. picked.Select(i => x[i])], [.. picked.Select(i => i % (max + 1L))]) is { } condition) model.Add(condition);
        }
        return model;
    }
}
