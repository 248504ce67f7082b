namespace BeeSharp.Tests;

/// <summary>
/// A small FlatZinc model with <c>var int</c>, in the shapes that MiniZinc makes, and its meaning in plain C#.
/// The oracle tries a window of values, so it can show that a solution exists, and thereby that a claimed proof is false.
/// </summary>
internal sealed class RandomOpenModel
{
    public const int Window = 16;

    private readonly Random random;
    private readonly List<(string Type, long Min, long Max, bool IsOutput)> variables = [];
    private readonly List<int> ints = [], bools = [];

    /// <param name="seed">Which model.</param>
    /// <param name="isAllGuarded">Whether nothing but clauses is required, so that any bound must come from the Booleans.</param>
    public RandomOpenModel(int seed, bool isAllGuarded = false)
    {
        random = new(seed);
        ints.Add(Declare("-2..2", -2, 2, isOutput: true));
        bools.Add(Declare("bool", 0, 1, isOutput: Chance(2)));
        for (int i = 0; i < 2; i++) ints.Add(Declare("int", -Window, Window, isOutput: Chance(3)));
        for (int i = random.Next(isAllGuarded ? 2 : 3); i > 0; i--) DefineInt();
        for (int i = random.Next(isAllGuarded ? 2 : 0, 5); i > 0; i--) DefineBool();
        for (int i = random.Next(1, 5); i > 0; i--) Calls.Add(isAllGuarded || (bools.Count > 1 && Chance(2)) ? Clause() : Comparison());
        if (Chance(2)) Objective = (Pick(ints), Chance(2) ? 1 : -1);
    }

    public List<Call> Calls { get; } = [];

    /// <summary>The variable times the sign is minimised.</summary>
    public (int Variable, int Sign)? Objective { get; }

    public int LineOf(Call call) => variables.Count + 1 + Calls.IndexOf(call);

    /// <summary>A hash of the values that are printed.</summary>
    public long Printed(long[] values)
    {
        long hash = 0;
        for (int i = 0; i < values.Length; i++)
            if (variables[i].IsOutput) hash = unchecked(hash * 1_000_003 + values[i]);
        return hash;
    }

    public string Text(IEnumerable<Call> calls, bool optimizes) =>
        string.Concat(variables.Select((variable, i) => $"var {variable.Type}: v{i}{(variable.IsOutput ? " :: output_var" : "")};\n"))
        + string.Concat(calls.Select(call => $"constraint {call.Name}({call.Arguments});\n"))
        + (optimizes && Objective is var (goal, sign) ? $"solve {(sign > 0 ? "minimize" : "maximize")} v{goal};\n" : "solve satisfy;\n");

    /// <summary>The solutions within the window, in one array that is reused. Unused variables are tried only if asked.</summary>
    public IEnumerable<long[]> Solutions(IReadOnlyList<Call> calls, bool triesUnused)
    {
        long[] values = new long[variables.Count];
        Call[][] endingAt = [.. variables.Select((_, i) => calls.Where(call => call.Uses.Max() == i).ToArray())];
        Func<long[], long>[] computed =
            [.. endingAt.Select(ending => ending.Select(call => call.Result).FirstOrDefault(f => f is not null))];
        bool[] isTried = [.. variables.Select((_, i) => triesUnused || calls.Any(call => call.Uses.Contains(i)))];
        return From(0);

        IEnumerable<long[]> From(int i)
        {
            if (i == values.Length) yield return values;
            if (i == values.Length) yield break;
            long first = computed[i]?.Invoke(values) ?? variables[i].Min;
            long last = computed[i] is null && isTried[i] ? variables[i].Max : first;
            for (values[i] = first; values[i] <= last; values[i]++)
            {
                if (!Array.TrueForAll(endingAt[i], call => call.Holds(values))) continue;
                foreach (long[] solution in From(i + 1)) yield return solution;
            }
        }
    }

    private void DefineInt()
    {
        (int x, int y, int b, int k) = (Pick(ints), Pick(ints), Pick(bools), random.Next(2, 4));
        int z = Declare("int", -Window, Window, isOutput: Chance(6));
        ints.Add(z);
        Calls.Add(random.Next(8) switch
        {
            0 => Function("int_times", $"v{x}, v0, v{z}", [x, 0, z], v => v[x] * v[0]),
            1 => Function("int_abs", $"v{x}, v{z}", [x, z], v => Math.Abs(v[x])),
            2 => Function("int_max", $"v{x}, v{y}, v{z}", [x, y, z], v => Math.Max(v[x], v[y])),
            3 => Function("int_div", $"v{x}, {k}, v{z}", [x, z], v => v[x] / k),
            4 => Function("int_mod", $"v{x}, {k}, v{z}", [x, z], v => v[x] % k),
            5 => Function("fzn_if_then_else_var_int", $"[v{b}, true], [v{x}, {k}], v{z}", [b, x, z], v => v[b] == 1 ? v[x] : k),
            6 => Function("int_plus", $"v{x}, v{y}, v{z}", [x, y, z], v => v[x] + v[y]),
            _ => Function("int_lin_eq", $"[1, -{k}, 1], [v{z}, v{x}, v{y}], 1", [x, y, z], v => 1 + k * v[x] - v[y]),
        });
    }

    private void DefineBool()
    {
        (int p, int q) = (Pick(bools), Pick(bools));
        Call inner = random.Next(8) switch
        {
            0 => new("array_bool_and", $"[v{p}, v{q}]", [p, q], v => v[p] + v[q] == 2),
            1 => Clause(),
            _ => Comparison(),
        };
        int b = Declare("bool", 0, 1, isOutput: Chance(8));
        bools.Add(b);
        string arguments = $"{inner.Arguments}, v{b}";
        Calls.Add(Chance(3)
            ? new(inner.Name + "_imp", arguments, [.. inner.Uses, b], v => v[b] == 0 || inner.Holds(v))
            : Function(inner.Name + "_reif", arguments, [.. inner.Uses, b], v => inner.Holds(v) ? 1 : 0));
        if (!Chance(5)) return;
        int z = Declare("int", -1, 2, isOutput: false);
        ints.Add(z);
        Calls.Add(Function("bool2int", $"v{b}, v{z}", [b, z], v => v[b]));
    }

    private Call Comparison()
    {
        (int x, int y, int k, int m, int n) = (Pick(ints), Pick(ints), random.Next(-4, 5), random.Next(-3, 4), random.Next(-3, 4));
        return random.Next(11) switch
        {
            0 or 9 => new("int_eq", $"v{x}, v{y}", [x, y], v => v[x] == v[y]),
            1 or 10 => new("int_eq", $"v{x}, {k}", [x], v => v[x] == k),
            2 => new("int_ne", $"v{x}, {k}", [x], v => v[x] != k),
            3 => new("int_le", $"v{x}, {k}", [x], v => v[x] <= k),
            4 => new("int_le", $"{k}, v{x}", [x], v => k <= v[x]),
            5 => new("int_lt", $"v{x}, v{y}", [x, y], v => v[x] < v[y]),
            6 => new("set_in", $"v{x}, {k}..{k + 2}", [x], v => k <= v[x] && v[x] <= k + 2),
            7 => new("int_lin_eq", $"[{m}, {n}], [v{x}, v{y}], {k}", [x, y], v => m * v[x] + n * v[y] == k),
            _ => new("int_lin_le", $"[{m}, {n}], [v{x}, v{y}], {k}", [x, y], v => m * v[x] + n * v[y] <= k),
        };
    }

    private Call Clause()
    {
        (int p, int q) = (Pick(bools), Pick(bools));
        return random.Next(6) switch
        {
            0 => new("bool_clause", $"[v{p}], [v{q}]", [p, q], v => v[p] == 1 || v[q] == 0),
            1 => new("bool_clause", $"[], [v{p}, v{q}]", [p, q], v => v[p] + v[q] < 2),
            2 => new("bool_eq", $"v{p}, v{q}", [p, q], v => v[p] == v[q]),
            3 => new("bool_le", $"v{p}, v{q}", [p, q], v => v[p] <= v[q]),
            _ => new("bool_clause", $"[v{p}, v{q}], []", [p, q], v => v[p] + v[q] > 0),
        };
    }

    private static Call Function(string name, string arguments, int[] uses, Func<long[], long> result) =>
        new(name, arguments, uses, v => v[uses[^1]] == result(v), result);

    private int Declare(string type, long min, long max, bool isOutput)
    {
        variables.Add((type, min, max, isOutput));
        return variables.Count - 1;
    }

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;

    private int Pick(List<int> items) => items[random.Next(items.Count)];

    /// <summary>A constraint. <paramref name="Result"/> gives its last variable, if that follows from the others.</summary>
    public sealed record Call(string Name, string Arguments, int[] Uses, Func<long[], bool> Holds, Func<long[], long> Result = null);
}
