using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Tests;

/// <summary>
/// A FlatZinc file with one call, whose operands are constants, aliases, and repeated variables with holes in their domains.
/// </summary>
internal sealed class RandomCall
{
    private const int MostInts = 4, MostBools = 4;

    private readonly Random random;
    private readonly List<string> declarations = [];
    private readonly List<(string Name, bool IsBool)> variables = [];
    private readonly List<(string Text, Operand[] Items)> arguments = [];
    private readonly Func<long[][], bool> oracle;
    private readonly FlatForm form;
    private readonly bool leavesOneUnbounded;
    private readonly int n, m;

    /// <param name="key">A name and a signature in <see cref="FlatOracles.All"/>.</param>
    /// <param name="form">Which form to call.</param>
    /// <param name="seed">Decides everything else.</param>
    /// <param name="leavesOneUnbounded">Whether some integer is a <c>var int</c>, with a wide range in <see cref="Domains"/>.</param>
    public RandomCall(string key, FlatForm form, int seed, bool leavesOneUnbounded = false)
    {
        (random, oracle, this.form, this.leavesOneUnbounded) = (new(seed), FlatOracles.All[key], form, leavesOneUnbounded);
        (n, m) = (RandomLength(), RandomLength());
        string[] words = key.Split(' ');
        foreach (char letter in words[1] + (form == FlatForm.Plain ? "" : "b")) arguments.Add(Argument(letter));
        string suffix = form switch { FlatForm.Reified => "_reif", FlatForm.Implied => "_imp", _ => "" };
        string defines = variables.Count > 0 && random.Next(2) == 0
            ? $" :: defines_var({variables[random.Next(variables.Count)].Name})"
            : "";
        string call = $"{words[0]}{suffix}({string.Join(", ", arguments.Select(a => a.Text))})";
        Text = $"{string.Concat(declarations)}constraint {call}{defines};\nsolve satisfy;\n";
    }

    public string Text { get; }

    /// <summary>The values of each variable, in the order of declaration.</summary>
    public List<long[]> Domains { get; } = [];

    public IEnumerable<long[]> Assignments => Flat.Product(Domains);

    public bool Holds(long[] values)
    {
        long[][] a = [.. arguments.Select(argument => argument.Items.Select(item => item.Variable is { } v ? values[v] : item.Value)
            .ToArray())];
        return form switch
        {
            FlatForm.Reified => oracle(a) == (a[^1][0] == 1),
            FlatForm.Implied => a[^1][0] == 0 || oracle(a),
            _ => oracle(a),
        };
    }

    private int RandomLength() => random.GetItems([0, 1, 2, 2, 2, 3, 3, 4], 1)[0];

    private (string, Operand[]) Argument(char letter) => letter switch
    {
        'i' => Single(Int()),
        'b' => Single(Bool()),
        'n' => Single(Number(-2, 3)),
        'f' => Single(Number(-1, 1)),                   // the first index
        'm' => Single(Number(m, m)),
        'Q' => Single(Number(2, 2)),                    // the number of states
        '3' => Single(Number(3, 3)),                    // the number of symbols
        'q' => Single(Number(1, 2)),
        's' => Set([.. Enumerable.Range(-2, 6).Where(_ => random.Next(2) == 0)]),
        'S' => Set([0, 1, 2]),                          // symbols
        'r' => Set([.. Enumerable.Range(random.Next(-1, 2), n)]),
        'R' => Set([.. Enumerable.Range(random.Next(-1, 2), m)]),
        'I' => Array(n, Int),
        'J' => Array(m, Int),
        'X' => Array(n * m, Int),
        'B' => Array(n, Bool),
        'C' => Array(m, Bool),
        'Y' => Array(n * m, Bool),
        'Z' => Array(n * m, () => random.Next(2) == 0 ? new("false", 0) : new("true", 1)),
        'N' => Array(n, () => Number(-2, 3)),
        'M' => Array(m, () => Number(0, 3)),
        'T' => Array(n * m, () => Number(-1, 2)),
        'L' => Array(m, () => Number(-1, 1)),           // lower and upper counts
        'U' => Array(m, () => Number(1, 2)),
        'D' => Array(6, () => Number(0, 2)),            // transitions
        _ => throw new ArgumentException($"No argument is written '{letter}'."),
    };

    private static (string, Operand[]) Single(Operand operand) => (operand.Text, [operand]);

    private static (string, Operand[]) Set(int[] members) =>
        ($"{{{string.Join(',', members)}}}", [.. members.Select(member => new Operand("", member))]);

    private static (string, Operand[]) Array(int length, Func<Operand> item)
    {
        Operand[] items = [.. Enumerable.Range(0, length).Select(_ => item())];
        return ($"[{string.Join(',', items.Select(each => each.Text))}]", items);
    }

    private Operand Number(int min, int max) => random.Next(min, max + 1) is var value ? new($"{value}", value) : default;

    private Operand Int() => random.Next(5) == 0 ? Number(-1, 3) : Variable(isBool: false, MostInts);

    private Operand Bool() =>
        random.Next(12) is < 2 and var truth ? new(truth == 1 ? "true" : "false", truth) : Variable(isBool: true, MostBools);

    private Operand Variable(bool isBool, int most)
    {
        int[] known = [.. Enumerable.Range(0, variables.Count).Where(v => variables[v].IsBool == isBool)];
        int chosen = known.Length == most || (known.Length > 0 && random.Next(6) == 0) ? known[random.Next(known.Length)] : Declare(isBool);
        if (random.Next(5) > 0) return new(variables[chosen].Name, 0, chosen);
        string alias = $"alias{declarations.Count}";
        declarations.Add($"var {(isBool ? "bool" : "int")}: {alias} = {variables[chosen].Name};\n");
        return new(alias, 0, chosen);
    }

    private int Declare(bool isBool)
    {
        bool isUnbounded = !isBool && leavesOneUnbounded && Domains.All(domain => domain.Length < 9) && random.Next(2) == 0;
        int[] values = isBool ? [0, 1]
            : isUnbounded ? [.. Enumerable.Range(-30, 61)]
            : [.. Enumerable.Range(random.Next(-3, 1), 5).Where(_ => random.Next(4) > 0).DefaultIfEmpty(1)];
        variables.Add(($"v{variables.Count}", isBool));
        Domains.Add([.. values.Select(value => (long)value)]);
        string type = isBool ? "bool" : isUnbounded ? "int" : $"{{{string.Join(',', values)}}}";
        declarations.Add($"var {type}: {variables[^1].Name} :: output_var;\n");
        return variables.Count - 1;
    }

    private readonly record struct Operand(string Text, long Value, int? Variable = null);
}
