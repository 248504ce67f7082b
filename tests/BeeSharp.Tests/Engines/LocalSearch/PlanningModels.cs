using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>
/// Small planning problems, most in more than one spelling, which between them need every invariant and structure of the walk.
/// </summary>
internal static class PlanningModels
{
    private const int N = 7;

    public static readonly Dictionary<string, Action<Model, Random>> Kinds = new()
    {
        ["assignment"] = (model, random) =>
        {
            IntVar[] task = model.NewInts("task", N, 0, N);
            model.Add(AllDifferent(task));
            model.Minimize(Sum(task.Select(own => Element(Numbers(random, N + 1, 50), own))));
        },
        ["assignment by inverse"] = (model, random) =>
        {
            IntVar[] task = model.NewInts("task", N, 0, N - 1), worker = model.NewInts("worker", N, 0, N - 1);
            model.Add(Inverse(task, worker));
            model.Minimize(Sum(task.Concat(worker).Select(own => Element(Numbers(random, N, 50), own))));
        },
        ["bins"] = (model, random) =>
        {
            IntVar[] loads = model.NewInts("load", 5, 0, 30);
            model.Add(BinPacking(model.NewInts("bin", N, 0, 4), Numbers(random, N, 20), loads));
            model.Minimize(Count(loads.Select(load => load > 0)));
        },
        ["bins by matrix"] = (model, random) =>
        {
            BoolVar[][] holds = [.. Enumerable.Range(0, N).Select(item => model.NewBools($"holds{item}", 5))];
            var (used, sizes) = (model.NewBools("used", 5), Numbers(random, N, 20));
            foreach (BoolVar[] row in holds) model.Add(ExactlyOne(row));
            for (int bin = 0; bin < 5; bin++) model.Add(WeightedSum(sizes, holds.Select(row => row[bin])) <= 30 * Count(used[bin]));
            model.Minimize(Count(used));
        },
        ["timetable"] = (model, random) =>
        {
            BoolVar[][][] held = [.. new int[4].Select(_ => new int[4].Select(_ => model.NewBools(3)).ToArray())];
            BoolVar[][] meets = [.. held.Select(_ => model.NewBools(4))];
            foreach (var (course, own) in held.Zip(meets))
                model.Add(All(course.Zip(own, (rooms, isOn) => Count(rooms) == isOn.ToInt())) & Count(own) == random.Next(1, 3));
            for (int slot = 0; slot < 12; slot++) model.Add(AtMostOne(held.Select(course => course[slot / 3][slot % 3])));
            model.Add(All(meets[0].Zip(meets[1], (a, b) => !a | !b)));
            model.Minimize(WeightedSum(Numbers(random, 48, 9), held.SelectMany(course => course).SelectMany(rooms => rooms)));
        },
        ["balance"] = (model, random) =>
        {
            var (machine, sizes) = (model.NewInts("machine", N, 0, 2), Numbers(random, N, 20));
            model.Minimize(Max(Enumerable.Range(0, 3).Select(own => WeightedSum(sizes, machine.Select(chosen => chosen == own)))));
        },
        ["stock"] = (model, random) =>
        {
            IntVar[] times = model.NewInts("time", N, 0, 20);
            model.Add(Reservoir(times, Numbers(random, N, 5)
                .Select((change, i) => (IntExpr)(i % 2 == 0 ? change : -change)), 0, 30, initial: 9));
            model.Minimize(Sum(times.Select((time, i) => i % 2 == 0 ? -time : time)));
        },
        ["windows"] = (model, random) => Windows(model, random, (next, time, from, way) =>
            All(Enumerable.Range(1, N - 1).Select(to => (next == to).Implies(time[to] >= time[from] + way[to])))),
        ["windows by element"] = (model, random) => Windows(model, random, (next, time, from, way) =>
            Element([(IntExpr)1000, .. time[1..]], next) >= time[from] + Element(way, next)),
        ["windows by predecessor"] = (model, random) =>
        {
            IntVar[] previous = model.NewInts("previous", N, 0, N - 1);
            IntExpr[] time = [0, 0, .. Numbers(random, N - 2, 40).Select(opens => model.NewInt(opens, opens + 60))];
            IntExpr[] drive = [.. previous.Select(own => Element(Numbers(random, N, 20), own))];
            model.Add(Circuit(previous));
            for (int stop = 2; stop < N; stop++) model.Add(time[stop] >= Element(time, previous[stop]) + drive[stop]);
            model.Minimize(Sum(drive));
        },
        ["prizes"] = (model, random) =>
        {
            IntVar[] next = model.NewInts("next", N, 0, N - 1);
            model.Add(Subcircuit(next));
            model.Minimize(Sum(next.Select(own => Element(Numbers(random, N, 50), own))));
        },
        ["project"] = (model, random) =>
        {
            IntVar[] start = model.NewInts("start", N, 0, 100), crew = model.NewInts("crew", N, 1, 2);
            IntExpr[] time = [.. crew.Select(size => random.Next(5, 9) - 2 * size)];
            model.Add(Cumulative(start, time, crew, 3));
            for (int i = 3; i < N; i++) model.Add(start[i - 3] + time[i - 3] <= start[i]);
            model.Minimize(Max(start.Zip(time, (a, b) => a + b)));
        },
        ["appointments"] = (model, random) =>
        {
            IntExpr[] start = [.. model.NewInts("offer", 5, 0, 5).Select(offer => Element(Numbers(random, 6, 40), offer))];
            model.Add(Cumulative(start, start.Select(_ => (IntExpr)random.Next(3, 9)), start.Select(_ => (IntExpr)random.Next(1, 3)), 3));
            model.Minimize(Sum(start));
        },
        ["changeovers"] = (model, random) => Lateness(model, random, (first, second) => first | second),
        ["changeovers by order bits"] = (model, random) => Lateness(model, random, (first, second) =>
            model.NewBool($"order{model.Variables.Count}") is var bit ? bit.Implies(first) & (!bit).Implies(second) : false),
        ["rectangles"] = (model, random) =>
        {
            IntVar[] x = model.NewInts("x", 4, 0, 3), y = model.NewInts("y", 4, 0, 20);
            IntExpr[] Sizes() => [.. Numbers(random, 4, 4).Select(size => (IntExpr)size)];
            model.Add(NoOverlap(x, y, Sizes(), Sizes()));
            model.Minimize(Sum(y));
        },
        ["roster"] = (model, random) =>
        {
            IntVar[][] shift = [.. Enumerable.Range(0, 3).Select(person => model.NewInts($"shift{person}", N, 0, 2))];
            IntVar[] under = model.NewInts("under", N, 0, 9), over = model.NewInts("over", N, 0, 9);
            var rests = new Automaton(0, [0, 1, 2], [(0, 0, 0), (0, 1, 1), (0, 2, 1), (1, 0, 0), (1, 1, 2), (1, 2, 2), (2, 0, 0)]);
            foreach (IntVar[] row in shift) model.Add(Regular(row, rests));
            for (int day = 0; day < N; day++) model.Add(Sum(shift.Select(row => row[day])) + under[day] - over[day] == random.Next(2, 6));
            model.Minimize(3 * Sum(under) + Sum(over));
        },
        ["arithmetic"] = (model, random) =>
        {
            IntVar[] x = model.NewInts("x", 3, 1, 5000);
            model.Add(x[0] / x[1] + x[0] % x[1] >= random.Next(5, 20));
            model.Add(x[1] * x[2] >= random.Next(20, 60));
            model.Add(AllDifferent(x) & Xor(x[0] > 9, x[1] > 3, x[2] > 6));
            model.Minimize(Sum(x));
        },
    };

    public static Model Of(string kind, int seed)
    {
        var model = new Model();
        Kinds[kind](model, new(seed));
        return model;
    }

    private static long[] Numbers(Random random, int count, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => (long)random.Next(1, most))];

    private static void Windows(Model model, Random random, Func<IntVar, IntVar[], int, long[], BoolExpr> leg)
    {
        IntVar[] next = model.NewInts("next", N, 0, N - 1);
        IntVar[] time = [.. Enumerable.Range(0, N).Select(node => model.NewInt($"time{node}", 10 * node, node == 0 ? 0 : 10 * node + 60))];
        long[][] ways = [.. next.Select(_ => Numbers(random, N, 20))];
        model.Add(Circuit(next));
        for (int from = 0; from < N; from++) model.Add(leg(next[from], time, from, ways[from]));
        model.Minimize(Sum(next.Zip(ways, (own, way) => Element(way, own))));
    }

    private static void Lateness(Model model, Random random, Func<BoolExpr, BoolExpr, BoolExpr> either)
    {
        IntVar[] start = model.NewInts("start", N - 2, 0, 100);
        BoolExpr Before(int i, int j) => start[i] + random.Next(5, 12) <= start[j];
        for (int i = 0; i < start.Length; i++)
            for (int j = 0; j < i; j++) model.Add(either(Before(i, j), Before(j, i)));
        model.Minimize(Sum(start.Select(own => random.Next(1, 4) * Max(0, own - random.Next(15)))));
    }
}
