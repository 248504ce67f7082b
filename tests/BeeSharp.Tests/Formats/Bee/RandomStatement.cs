using BeeSharp.Formats.Bee;

namespace BeeSharp.Tests;

/// <summary>A small model of one constraint, whose operands repeat, are negated, are constant and have holes.</summary>
internal sealed class RandomStatement
{
    private const int MostAssignments = 200;

    private readonly Random random;
    private readonly List<(bool IsBool, long[] Values)> variables = [];
    private readonly List<Operand[]> arguments = [];
    private readonly string name, suffix;

    public RandomStatement(BeeForm form, string suffix, Random random)
    {
        (name, this.suffix, this.random) = (form.Name, suffix, random);
        int length = random.Next(5);
        string[] spelt = [.. form.Parameters.Concat(suffix == "" ? [] : [BeeParameter.Bool])
            .Select(kind => Argument(kind, name.Contains("arrays") || name.Contains("lex") ? random.Next(4) : length))];
        Text = string.Concat(variables.Select((v, i) => v.IsBool ? $"new_bool(v{i})\n" : $"new_int(v{i},[{string.Join(',', v.Values)}])\n"))
            + $"{name}{suffix}({string.Join(',', spelt)})\n";
    }

    public string Text { get; }

    public IEnumerable<long[]> Solutions => BeeTesting.Assignments(variables.Select(variable => variable.Values)).Where(Holds);

    private bool DividesSum => name.Contains('K');

    private bool Holds(long[] values)
    {
        long[][] x = [.. arguments.Select(list => Array.ConvertAll(list, operand => operand.Value(values)))];
        if (suffix == "") return BeeOracle.Holds(name, x);
        bool holds = BeeOracle.Holds(name, x[..^1]), z = x[^1][0] == 1;
        return suffix == "_reif" ? z == holds : !z || holds;
    }

    private string Argument(BeeParameter kind, int length) => kind switch
    {
        BeeParameter.Bool => Scalar(Pick(isBool: true)),
        BeeParameter.Int => Scalar(Pick(isBool: false)),
        BeeParameter.Constant => Scalar(DividesSum ? Number(1, 4) : Number(-2, 2)),
        BeeParameter.Bools => List(length, () => Pick(isBool: true)),
        BeeParameter.Ints => List(length, () => Pick(isBool: false)),
        BeeParameter.Constants or BeeParameter.Domain => List(length, () => Number(-3, 4)),
        BeeParameter.Matrix => Matrix(length),
        _ => $"[{string.Join(',', Enumerable.Range(0, length).Select(_ => Argument(BeeParameter.Bools, random.Next(4))))}]",
    };

    private string Matrix(int order)
    {
        bool isBool = random.Next(2) == 0;
        Operand[,] cells = GraphVar.Symmetric(order, (_, _) => Pick(isBool), Number(0, 0));
        if (order > 0 && random.Next(3) == 0) cells[random.Next(order), random.Next(order)] = Pick(isBool);
        int next = 0;
        return $"[{string.Join(',', Enumerable.Range(0, order).Select(i => List(order, () => cells[i, next++ % order])))}]";
    }

    private string Scalar(Operand operand)
    {
        arguments.Add([operand]);
        return operand.Text;
    }

    private string List(int length, Func<Operand> item)
    {
        arguments.Add([.. Enumerable.Range(0, length).Select(_ => item())]);
        return $"[{string.Join(',', arguments[^1].Select(operand => operand.Text))}]";
    }

    private Operand Number(int min, int max)
    {
        long value = random.Next(min, max + 1);
        return new($"{value}", _ => value);
    }

    private Operand Pick(bool isBool)
    {
        int least = DividesSum ? 0 : -3, index = random.Next(variables.Count);
        bool isFull = variables.Aggregate(1, (product, variable) => product * variable.Values.Length) * (isBool ? 2 : 5) > MostAssignments;
        bool repeats = index < variables.Count && variables[index].IsBool == isBool && (isFull || random.Next(4) == 0);
        if (!repeats && (isFull || random.Next(7) == 0))
        {
            string truth = random.GetItems(["true", "1", "-false", "false", "0", "-1", "-true"], 1)[0];
            return isBool ? new(truth, _ => truth is "true" or "1" or "-false" ? 1 : 0) : Number(least, 4);
        }
        if (!repeats)
        {
            index = variables.Count;
            var values = Enumerable.Range(0, random.Next(2, 7)).Select(_ => (long)random.Next(least, 5));
            variables.Add((isBool, isBool ? [0, 1] : [.. values.Distinct()]));
        }
        bool negated = random.Next(4) == 0 && (isBool || !DividesSum);
        return negated ? new($"-v{index}", values => (isBool ? 1 : 0) - values[index]) : new($"v{index}", values => values[index]);
    }

    private sealed record Operand(string Text, Func<long[], long> Value);
}
