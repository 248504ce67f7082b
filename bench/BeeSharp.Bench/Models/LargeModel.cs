using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>One operation at a large size, with a solution that is known by construction and is not the best.</summary>
internal sealed class LargeModel
{
    private readonly List<long> planted = [];
    private readonly int size, slack;

    /// <param name="op">One of the <see cref="Operations"/>.</param>
    /// <param name="size">How many items it has, or how often it is stated.</param>
    /// <param name="slack">How far each integer's domain reaches beyond its planted value.</param>
    public LargeModel(string op, int size, int slack)
    {
        (this.size, this.slack) = (size, slack);
        Model.Add(Of(op));
        Model.Minimize(Sum(Model.Variables.Select(variable => variable is BoolVar flag ? flag.ToInt() : (IntVar)variable)));
    }

    /// <summary>The others are made by these, or take no time of their own.</summary>
    public static IEnumerable<string> Operations =>
    [
        .. Enum.GetValues<Op>().Except([Op.Constant, Op.Variable, Op.Not, Op.IsDefined, Op.Global]).Select(op => op.ToString()),
        .. Globals.Select(global => global.Name[..^"Node".Length]),
        "Subcircuit",
    ];

    public static IEnumerable<Type> Globals => typeof(GlobalNode).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(GlobalNode)));

    public Model Model { get; } = new();

    public long[] Solution => [.. planted];

    private IEnumerable<int> Range => Enumerable.Range(0, size);

    private BoolExpr Of(string op) => op switch
    {
        "If" => Chain(i => i, (a, b) => If(Bool(true), b, a) > a),
        "Element" => Element(Ints(i => i), Int(7)) == Int(7) & Element(Range.Select(i => 3 * i % size), Int(2)) == Int(6),
        "FromBool" => Count(Range.Select(i => Bool(i % 2 == 0))) == size / 2 & ExactlyOne(Range.Select(i => Bool(i == 5))),
        "Sum" => WeightedSum(Range.Select(i => 1 + i % 7), Ints(_ => 1)) == Range.Sum(i => 1 + i % 7),
        "Times" => Chain(i => i, (a, b) => a * b >= a),
        "Divide" => Chain(i => i + 1, (a, b) => b / a >= 1),
        "Remainder" => Chain(i => i + 2, (a, b) => b % a == 1),
        "Power" => Chain(i => i, (a, b) => Pow(a, 2) + 1 >= b),
        "Abs" => Chain(i => i, (a, b) => Abs(a - b) == 1),
        "Min" => Min(Ints(i => 5 + i % 3)) == Int(5),
        "Max" => Max(Ints(i => 5 + i % 3)) == Int(7),
        "And" => Bool(true) == All(Range.Select(_ => Bool(true))),
        "Or" => Chain(i => 2 * i, (a, b) => a + 2 <= b | b + 2 <= a) & Any(Range.Select(_ => Bool(true))),
        "Xor" => Xor(Range.Select(i => Bool(i == 0))),
        "Equal" => Chain(i => i, (a, b) => Bool(true).Implies(a + 1 == b)),
        "NotEqual" => Star((hub, spoke) => hub != spoke),
        "LessOrEqual" => Star((hub, spoke) => spoke <= hub),
        "Less" => Chain(i => 2 * i, (a, b) => a < b),
        "In" => Sum(Ints(_ => 2)).In(Domain.Of(Range.Select(i => 4L * i))),
        "AllDifferent" => AllDifferent(Ints(i => i)) & AllDifferentExcept(Ints(i => i % 2 * i), 0),
        "Table" => Table([Int(1), Int(2), Int(3)], Range.Select(i => new[] { i % 9, (i + 1) % 11, i + 2 }))
            & Table(Ints(_ => 1), Enumerable.Range(0, 3).Select(row => Range.Select(i => row == 1 ? 1 : (row + i) % 3))),
        "Regular" => Regular(Ints(i => i % 2), new(0, [0, 1], [(0, 0, 1), (0, 2, 0), (1, 1, 0), (1, 2, 1)])),
        "Inverse" => Inverse(Ints(i => i ^ 1), Ints(i => i ^ 1)),
        "Circuit" => Circuit(Ints(i => (i + 1) % size)),
        "Subcircuit" => Subcircuit(Ints(i => (i + 1) % size)),
        "Leg" or "Transit" => Route(nodes: (int)Math.Sqrt(size) + 2),
        "Cumulative" => Cumulative(Ints(i => i), Constants(30), Constants(1), Int(32)),
        "Disjunctive" => Disjunctive(Ints(i => 3 * i), Constants(2)),
        "Reservoir" => Reservoir(Ints(i => i), Range.Select(i => i % 2 == 0 ? 3 : -3), min: -1, Int(4), initial: 0),
        "NoOverlap" => NoOverlap(Ints(i => 3 * (i % 8)), Ints(i => 3 * (i / 8)), Constants(2), Constants(2)),
        "Cardinality" => GlobalCardinality(Ints(i => i), Range.Select(i => (long)i), Ints(_ => 1)),
        "BinPacking" => BinPacking(Ints(i => i), Range.Select(i => 1 + i % 3), Ints(i => 1 + i % 3)),
        "GraphCanonical" => GraphCanonical(GraphVar.Symmetric(Math.Min((int)Math.Sqrt(2 * size), 200), (_, _) => Int(1), (IntExpr)0)),
        "Lexicographic" => LexLessOrEqual(Ints(_ => 1), Ints(_ => 1)) & LexLess(Ints(_ => 1), Ints(i => i == size - 1 ? 2 : 1)),
        "ValuePrecedence" => ValuePrecedence(Ints(i => i % 5), [0, 1, 2, 3, 4]),
        _ => throw new NotSupportedException($"{op} needs a large model here."),
    };

    private BoolExpr Chain(Func<int, long> value, Func<IntExpr, IntExpr, BoolExpr> link)
    {
        IntExpr[] items = Ints(value);
        return All(items.Zip(items.Skip(1), link));
    }

    // It has about as many arcs as the others have items.
    private BoolExpr Route(int nodes)
    {
        int[] all = [.. Enumerable.Range(0, nodes)];
        planted.AddRange(all.Select(node => (node + 1L) % nodes));
        IntExpr[] next = Model.NewInts("next", nodes, 0, nodes - 1), times = [.. all[1..].Select(time => Int(time)), 0];
        Legs legs = Legs.Of((from, to) => to == (from + 1) % nodes ? 1 : 1 + (from + to) % 3, nodes, all, all, nodes - 1);
        return Circuit(next) & new TransitNode(next, times, [Int(nodes)], legs)
            & Sum(next.Select((own, node) => new LegsFrom(legs, node).To(own))) <= Int(nodes);
    }

    private BoolExpr Star(Func<IntExpr, IntExpr, BoolExpr> link)
    {
        IntExpr hub = Int(5);
        return All(Ints(i => 3 + i % 2).Select(spoke => link(hub, spoke)));
    }

    private IntExpr[] Constants(long value) => [.. Range.Select(_ => (IntExpr)value)];

    private IntExpr[] Ints(Func<int, long> value) => [.. Range.Select(i => Int(value(i)))];

    private IntVar Int(long value)
    {
        planted.Add(value);
        return Model.NewInt($"x{planted.Count}", Math.Max(value - slack, 0), value + slack);
    }

    private BoolVar Bool(bool value)
    {
        planted.Add(value ? 1 : 0);
        return Model.NewBool($"b{planted.Count}");
    }
}
