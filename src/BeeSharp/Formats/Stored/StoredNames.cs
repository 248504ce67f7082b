using BeeSharp.Modeling;

namespace BeeSharp.Formats.Stored;

/// <summary>How a stored model spells operations and global constraints. Files outlast the code, so no name here may change.</summary>
internal static class StoredNames
{
    public static readonly Dictionary<Op, string> Operations = new()
    {
        [Op.If] = "if",
        [Op.Element] = "element",
        [Op.FromBool] = "from-bool",
        [Op.Sum] = "sum",
        [Op.Times] = "times",
        [Op.Divide] = "divide",
        [Op.Remainder] = "remainder",
        [Op.Power] = "power",
        [Op.Abs] = "abs",
        [Op.Min] = "min",
        [Op.Max] = "max",
        [Op.Leg] = "leg",
        [Op.Not] = "not",
        [Op.And] = "and",
        [Op.Or] = "or",
        [Op.Xor] = "xor",
        [Op.Equal] = "eq",
        [Op.NotEqual] = "ne",
        [Op.LessOrEqual] = "le",
        [Op.Less] = "lt",
        [Op.In] = "in",
        [Op.IsDefined] = "defined",
    };

    public static readonly Global[] Globals =
    [
        Of<AllDifferentNode>("all-different", node => [Listed(node.Except)], (x, data) => new(x[0], Optional(data[0]))),
        Of<BinPackingNode>("bin-packing", node => [node.Sizes], (x, data) => new(x[0], (long[])data[0], x[1])),
        Of<CardinalityNode>("cardinality", node => [node.Values], (x, data) => new(x[0], (long[])data[0], x[1])),
        Of<CircuitNode>("circuit", node => [Flag(node.NodesAreOptional)], (x, data) => new(x[0], IsSet(data[0]))),
        Of<CumulativeNode>("cumulative", _ => [], (x, _) => new(x[0], x[1], x[2], x[3][0])),
        Of<DisjunctiveNode>("disjunctive", _ => [], (x, _) => new(x[0], x[1])),
        Of<GraphCanonicalNode>("graph-canonical", node => [Listed(node.Order)], (x, data) => new(x[0], (int)((long[])data[0])[0])),
        Of<InverseNode>("inverse", _ => [], (x, _) => new(x[0], x[1])),
        Of<LexicographicNode>("lexicographic", node => [Flag(node.IsStrict)], (x, data) => new(x[0], x[1], IsSet(data[0]))),
        Of<NoOverlapNode>("no-overlap", _ => [], (x, _) => new(x[0], x[1], x[2], x[3])),
        Of<RegularNode>("regular", node => [node.Automaton], (x, data) => new(x[0], (Automaton)data[0])),
        Of<ReservoirNode>("reservoir", _ => [], (x, _) => new(x[0], x[1], x[2][0], x[3][0])),
        Of<TableNode>("table", node => [node.Rows], (x, data) => new(x[0], (long[][])data[0])),
        Of<TransitNode>("transit", node => [node.Legs, Flag(node.IsExact), Listed(node.Absent), node.BreakLengths],
            (x, data) => new(x[0], x[1], x[2], (Legs)data[0])
            {
                IsExact = IsSet(data[1]),
                Absent = Optional(data[2]),
                Drivers = x[3],
                BreakStarts = x[4],
                BreakLengths = (long[])data[3],
            }),
        Of<ValuePrecedenceNode>("value-precedence", node => [node.Chain], (x, data) => new(x[0], (long[])data[0])),
    ];

    private static Global Of<T>(string name, Func<T, object[]> dataOf, Func<IntExpr[][], object[], T> create) where T : GlobalNode =>
        new(name, typeof(T), node => dataOf((T)node), create);

    private static long[] Listed(long? number) => number is { } value ? [value] : [];

    private static long? Optional(object list) => (long[])list is [var value] ? value : null;

    private static long[] Flag(bool isSet) => [isSet ? 1 : 0];

    private static bool IsSet(object flag) => (long[])flag is [1];

    /// <param name="Name">In the file.</param>
    /// <param name="Type">Of its node.</param>
    /// <param name="DataOf">Its constants.</param>
    /// <param name="Create">From its lists of operands, and its constants.</param>
    public sealed record Global(string Name, Type Type, Func<GlobalNode, object[]> DataOf, Func<IntExpr[][], object[], GlobalNode> Create);
}
