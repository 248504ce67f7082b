using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>Small seeded models whose operands are aliased, negated, scaled, constant and holey. One row enrols a constraint.</summary>
internal sealed class RandomModel
{
    public static readonly Dictionary<string, Func<RandomModel, BoolExpr>> Kinds = new()
    {
        ["and"] = m => All(m.Bools(0, 4)),
        ["or"] = m => Any(m.Bools(0, 4)),
        ["xor"] = m => Xor(m.Bools(0, 7)),
        ["iff"] = m => m.Bool() == m.Bool(),
        ["if"] = m => If(m.Bool(), m.Bool(), m.Bool()),
        ["bool element"] = m => Element(m.Bools(0, 4), m.Int()),
        ["at most one"] = m => AtMostOne(m.Bools(0, 7)),
        ["exactly one"] = m => ExactlyOne(m.Bools(0, 7)),
        ["compare"] = m => m.Compare(m.Int()),
        ["in"] = m => m.Int().In(m.SomeDomain()),
        ["plus"] = m => m.Compare(m.Int() + m.Int()),
        ["sum"] = m => m.Compare(Sum(m.Ints(0, 6))),
        ["cardinality"] = m => m.Compare(Count(m.Bools(0, 8))),
        ["weighted booleans"] = m => m.Compare(m.Bools(0, 7) is var items ? WeightedSum(m.Numbers(items.Length, -6, 6), items) : 0),
        ["weighted sum"] = m => m.Compare(m.Ints(1, 5) is var items ? WeightedSum(m.Numbers(items.Length, -4, 4), items) : 0),
        ["large weights"] = m => m.Compare(WeightedSum(m.Numbers(3, -1, 1).Select(w => w * 1_500_000_000 + m.Next(0, 2)), m.Ints(3, 3))),
        ["sum of multiples"] = m => m.Int() is var total
            ? m.Next(2, 3) * WeightedSum(m.Numbers(3, -2, 2), m.Ints(3, 3)) + m.Next(-2, 2) == total & total != m.Int() : true,
        ["sum in range"] = m => Sum(m.Ints(2, 4)).In(Domain.Range(m.Next(-3, 2), m.Next(1, 6))),
        ["weighted values"] = m => m.Compare(m.Int() is var x ? Sum(m.Numbers(5, -1, 3).Select(v => m.Next(-5, 5) * (x == v).ToInt())) : 0),
        ["times"] = m => m.Compare(m.Int() * m.Int()),
        ["divide"] = m => m.Compare(m.Int() / m.Int()),
        ["remainder"] = m => m.Compare(m.Int() % m.Int()),
        ["power"] = m => m.Compare(Pow(m.Variable(), m.Variable())),
        ["abs"] = m => m.Compare(Abs(m.Int() - m.Int())),
        ["min"] = m => m.Compare(Min(m.Ints(0, 4))),
        ["max"] = m => m.Compare(Max(m.Ints(0, 4))),
        ["element"] = m => m.Compare(Element(m.Ints(0, 4), m.Int())),
        ["constant element"] = m => m.Compare(Element(m.Numbers(m.Next(1, 6), -2, 4), m.Int())),
        ["matrix"] = m => m.Compare(Element(m.Numbers(64, -2, 4), 31 + m.Next(-7, 7) * m.Int() + m.Int())),
        ["integer if"] = m => m.Compare(If(m.Bool(), m.Int(), m.Int())),
        ["all different"] = m => AllDifferent(m.Ints(0, 5)),
        ["permutation"] = m => AllDifferent(m.Nodes(4)),
        ["distinct sum"] = m =>
            m.Nodes(4) is var x ? AllDifferent(x) & m.Compare(WeightedSum(m.Numbers(3, -1, 2), x[..3])) & x[0] + x[3] == m.Int() : true,
        ["all different except"] = m => AllDifferentExcept(m.Ints(0, 5), m.Next(0, 1)),
        ["table"] = m => m.Ints(0, 4) is var x
            ? Table(x, Enumerable.Range(0, m.Next(0, 30)).Select(_ => m.Numbers(x.Length, -1, 3)))
            : true,
        ["regular"] = m => Regular(m.Ints(0, 5), m.SomeAutomaton()),
        ["inverse"] = m => m.Next(0, 3) is var n ? Inverse(m.Nodes(n), m.Nodes(n)) : true,
        ["circuit"] = m => Circuit(m.Nodes(m.Next(0, 4))),
        ["subcircuit"] = m => Subcircuit(m.Nodes(m.Next(0, 4))),
        ["transit"] = m => m.Transit(stops: m.Next(0, 2), depots: m.Next(1, 2)),
        ["cumulative"] = m =>
            m.Next(0, 4) is var n ? Cumulative(m.Ints(n, n), m.Amounts(n), m.Amounts(n), m.Amounts(1)[0] + m.Next(0, 2)) : true,
        ["disjunctive"] = m => m.Next(0, 3) is var n ? Disjunctive(m.Ints(n, n), m.Amounts(n)) : true,
        ["reservoir"] = m => m.Next(0, 4) is var n
            ? Reservoir(m.Ints(n, n), m.Amounts(n).Select(x => m.Next(0, 1) == 0 ? x : -x),
                min: -m.Amounts(1)[0], max: m.Amounts(1)[0] + m.Next(0, 1), initial: 0)
            : true,
        ["reservoir over a long time"] = m => m.Next(1, 3) is var n
            ? Reservoir(m.Ints(n, n).Select(x => 50 * x), m.Ints(n, n), m.Next(-3, 0), m.Next(0, 4), initial: m.Next(0, 1))
            : true,
        ["no overlap"] = m => m.Next(0, 3) is var n ? NoOverlap(m.Ints(n, n), m.Ints(n, n), m.Amounts(n), m.Amounts(n)) : true,
        ["cardinalities"] = m => m.Next(0, 3) is var n ? GlobalCardinality(m.Ints(0, 4), m.Numbers(n, 0, 3), m.Amounts(n)) : true,
        ["bins of multiples"] = m => m.Ints(2, 2) is var loads
            ? BinPacking(m.Nodes(2), [.. m.Numbers(2, -1, 1).Select(size => 2 * size)], loads) & loads[0] != loads[1] : true,
        ["bin packing"] = m => m.Next(0, 3) is var n ? BinPacking(m.Nodes(n), m.Numbers(n, -1, 2), m.Amounts(m.Next(0, 3))) : true,
        ["lex"] = m => m.Next(0, 1) == 0 ? LexLess(m.Ints(0, 3), m.Ints(0, 3)) : LexLessOrEqual(m.Ints(0, 3), m.Ints(0, 3)),
        ["boolean lex"] = m => m.Next(0, 1) == 0 ? LexLess(m.Bools(3, 3), m.Bools(3, 3)) : LexLessOrEqual(m.Bools(3, 3), m.Bools(3, 3)),
        ["value precedence"] = m => ValuePrecedence(m.Ints(0, 4), m.Numbers(m.Next(0, 3), 0, 3)),
        ["graph lex"] = m => GraphLex(m.SquareMatrix()),
        ["graph canonical"] = m => m.IsForFile ? GraphLex(m.SquareMatrix()) : GraphCanonical(m.SquareMatrix()),
        ["different pairs"] = m => AllDifferent(m.Nodes(3).Zip(m.Nodes(2).Append(m.Int()), (x, y) => m.Next(2, 3) * x + y)),
        ["guarded gates"] = m =>
            m.Bool().Implies(m.Bool() == (m.Bool() | m.Bool()) & If(m.Bool(), m.Bool() & m.Bool(), m.Bool() ^ m.Bool())),
        ["guarded comparison"] = m => m.Bool().Implies(m.Compare(m.Variable()) & (m.Bool() | m.Variable() != m.Variable())),
        ["conflicts"] = m => (m.Bools(3, 4), m.Bools(4, 4)) is var (a, b) ? All(a.SelectMany(_ => b, (x, y) => !x | !y)) : true,
        ["grid element"] = m => m.Compare(Element(m.Grid(m.Int), m.Int(), m.Int())),
        ["constant grid element"] = m => m.Compare(Element(m.Grid(() => m.Next(-2, 4)), m.Int(), m.Int())),
        ["optional disjunctive"] = m => Disjunctive(m.Intervals(m.Next(0, 3))),
        ["changeovers"] = m => m.Numbers(9, 0, 3) is var times ? Disjunctive(m.Intervals(m.Next(0, 3)), (i, j) => times[3 * i + j]) : true,
        ["optional cumulative"] = m => m.Next(0, 4) is var n ? Cumulative(m.Intervals(n), m.Amounts(n), m.Next(0, 3)) : true,
        ["optional no overlap"] = m => m.Next(0, 3) is var n ? NoOverlap(m.Intervals(n), m.Intervals(n)) : true,
    };

    private static readonly Func<RandomModel, BoolExpr>[] AnyKind = [.. Kinds.Values];

    private readonly Random random;
    private readonly List<IntVar> ints = [];
    private readonly List<BoolVar> bools = [];
    private int depth, drawsToSlip;

    /// <param name="seed">Decides it.</param>
    /// <param name="slip">Which of its random choices comes out differently, if any.</param>
    public RandomModel(int seed, int slip = -1) => (random, drawsToSlip) = (new(seed), slip);

    public Model Model { get; init; } = new();

    /// <summary>Brute force tries every assignment, so new variables stop at this many.</summary>
    public int Room { get; init; } = 250;

    /// <summary>How deep operands may themselves be compound.</summary>
    public int Nesting { get; init; }

    /// <summary>Whether some variables are hidden.</summary>
    public bool Hides { get; init; }

    /// <summary>Whether it must have a CNF.</summary>
    public bool IsForFile { get; init; }

    private bool HasRoom => ints.Aggregate(1L << bools.Count, (count, variable) => count * variable.Domain.Count) < Room;

    public int Next(int min, int max) => min + (random.Next(max - min + 1) + (drawsToSlip-- == 0 ? 1 : 0)) % (max - min + 1);

    public BoolExpr AnyConstraint() => AnyKind[random.Next(AnyKind.Length)](this);

    /// <summary>Adds the constraint as it is, negated, reified or under a condition.</summary>
    public void AddInSomeContext(BoolExpr condition) => Model.Add(Next(0, 6) switch
    {
        0 => !condition,
        1 => Bool() == condition,
        2 => Bool().Implies(condition),
        3 => condition.Implies(Bool()),
        _ => condition,
    });

    public BoolExpr Bool()
    {
        int choice = Next(0, 19);
        if (choice < 6 && depth < Nesting) return Nested(AnyConstraint);
        if (choice == 19) return Next(0, 1) == 0;
        if (choice > 15) return Next(0, 1) == 0 ? Variable() >= Next(0, 3) : Variable() == Next(0, 3);
        if (bools.Count == 0 || (HasRoom && Next(0, 3) > 0))
            bools.Add(Model.DeclareBool($"b{bools.Count}", Hides && Next(0, 2) == 0, default));
        BoolVar variable = Next(0, 1) == 0 ? bools[^1] : bools[random.Next(bools.Count)];
        return Next(0, 2) == 0 ? !variable : variable;
    }

    public IntVar Variable(Domain? domain = null)
    {
        if (ints.Count > 0 && (!HasRoom || Next(0, 4) == 0)) return ints[random.Next(ints.Count)];
        ints.Add(Model.DeclareInt($"x{ints.Count}", domain ?? SomeDomain(), Hides && Next(0, 3) == 0, default));
        return ints[^1];
    }

    public IntExpr Int() => Next(0, 15) switch
    {
        < 4 when depth < Nesting => Nested(() => Next(0, 7) switch
        {
            0 => Int() + Int(),
            1 => Int() * Int(),
            2 => Int() / Int(),
            3 => Int() % Int(),
            4 => Max(Int(), Int()),
            5 => If(Bool(), Int(), Int()),
            6 => Element(Ints(1, 3), Int()),
            _ => Count(Bools(1, 3)),
        }),
        4 or 5 => Next(-2, 4),
        6 => -Variable(),
        7 => Variable() + Next(-2, 2),
        8 => Next(-3, 3) * Variable(),
        9 => Bool().ToInt(),
        _ => Variable(),
    };

    /// <summary>A table or an automaton with many paths. A table's last column may be a function of the others.</summary>
    public BoolExpr Diagram(IntExpr[] items)
    {
        if (Next(0, 2) == 0) return Regular(items, SomeAutomaton());
        IEnumerable<long[]> rows = Enumerable.Range(0, Next(2, 12) * items.Length).Select(_ => Numbers(items.Length, -1, 2));
        return Table(items, Next(0, 1) == 0 ? rows : rows.DistinctBy(row => string.Join(' ', row[..^1])));
    }

    private BoolExpr Transit(int stops, int depots)
    {
        int count = stops + depots, least = Next(-1, 1);
        int[] nodes = [.. Enumerable.Range(0, count)];
        long[] growth = Numbers(count * count, least, 2);
        bool isDemand = Next(0, 1) == 0;
        Legs legs = Legs.Of((from, to) => growth[isDemand ? to : count * from + to], count, nodes, nodes, stops);
        IntExpr[] next = Nodes(count), levels = [.. Ints(stops, stops), .. Numbers(depots, -1, 0).Select(start => (IntExpr)start)];
        var node = new TransitNode(next, levels, Next(0, 3) == 0 ? [] : Amounts(depots), legs)
        {
            IsExact = Next(0, 2) == 0,
            Absent = Next(0, 1) == 0 ? 0 : null,
        };
        return (Next(0, 1) == 0
            ? Circuit(next) : Subcircuit(next)) & All(next[stops..].Select((own, i) => count == 1 | own != stops + i)) & node;
    }

    public TaskInterval[] Intervals(int count) =>
        [.. Amounts(count).Select(duration => new TaskInterval(Int(), duration, Next(0, 2) == 0 ? null : Bool()))];

    public T[,] Grid<T>(Func<T> cell) => Grids.Of(Next(0, 3), Next(0, 3), (_, _) => cell());

    /// <summary>Mostly symmetric, and mostly with a plain diagonal.</summary>
    private IntExpr[,] SquareMatrix()
    {
        bool isBoolean = Next(0, 1) == 0;
        IntExpr[,] matrix = GraphVar.Symmetric(Next(0, 4), (_, _) => isBoolean ? Bool().ToInt() : Int(), diagonal: (IntExpr)0);
        for (int changes = matrix.Length == 0 ? 0 : Next(-2, 2); changes > 0; changes--)
            matrix[Next(0, matrix.GetLength(0) - 1), Next(0, matrix.GetLength(0) - 1)] = Int();
        return matrix;
    }

    private T Nested<T>(Func<T> make)
    {
        depth++;
        T made = make();
        depth--;
        return made;
    }

    private BoolExpr Compare(IntExpr left) =>
        Int() is var right && Next(0, 7) is var relation && relation < 3 ? left == right : relation switch
        {
            3 => left != right,
            4 => left <= right,
            5 => left < right,
            6 => left >= right,
            _ => left > right,
        };

    private Domain SomeDomain() =>
        Next(0, 2) == 0 ? Domain.Of(Numbers(Next(1, 5), -4, 6)) : Next(-3, 1) is var min ? Domain.Range(min, min + Next(1, 6)) : null;

    private Automaton SomeAutomaton() => new(0, Enumerable.Range(0, 3).Where(_ => Next(0, 2) > 0),
    [
        .. from state in Enumerable.Range(0, 3)
           from symbol in Enumerable.Range(-1, 5)
           where Next(0, 4) > 0
           select (state, (long)symbol, Next(0, 2)),
    ]);

    public long[] Numbers(int count, int min, int max) => [.. Enumerable.Range(0, count).Select(_ => (long)Next(min, max))];

    private BoolExpr[] Bools(int min, int max) => [.. Enumerable.Range(0, Next(min, max)).Select(_ => Bool())];

    private IntExpr[] Ints(int min, int max) => [.. Enumerable.Range(0, Next(min, max)).Select(_ => Int())];

    private IntExpr[] Nodes(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Next(0, 7) == 0 ? Int() : Variable(Domain.Range(0, count - 1)))];

    public IntExpr[] Amounts(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Next(0, 2) == 0 ? Variable(Domain.Range(Next(-1, 1), 2)) : (IntExpr)Next(0, 2))];
}
