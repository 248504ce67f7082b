using System.Globalization;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.Bee;

/// <summary>A statement before it is written. An argument is an expression, a list of expressions, or finished text.</summary>
internal readonly record struct BeeCall(string Name, params object[] Arguments)
{
    public BeeCall With(string suffix, object argument) => new(Name + suffix, [.. Arguments, argument]);
}

/// <summary>Picks the statement that says what the top of an expression does, supposing that its operands have values.</summary>
internal sealed class BeeCalls(BeeShapes shapes)
{
    public static string Spell(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Spell(Domain domain)
    {
        static string End(long value) => value < 0 ? $"({Spell(value)})" : Spell(value);
        return $"[{string.Join(',', domain.Ranges.ToArray().Select(r => r.Min == r.Max ? Spell(r.Min) : $"{End(r.Min)}-{End(r.Max)}"))}]";
    }

    public BeeCall Of(BoolExpr condition) => condition.Op switch
    {
        Op.Not when condition.Bool(0).Op == Op.Xor => new("bool_array_iff", shapes.Flatten(condition.Bool(0))),
        Op.Constant or Op.Variable or Op.Not => new("bool_eq", condition, "true"),
        Op.If => new("bool_ite", [.. condition.Operands]),
        Op.And => new("bool_array_and", shapes.Flatten(condition)),
        Op.Or => new("bool_array_or", shapes.Flatten(condition)),
        Op.Xor => new("bool_array_xor", shapes.Flatten(condition)),
        Op.Equal when IsOpen(condition.Int(0)) && condition.Int(0).Op != Op.Sum => Of(condition.Int(0), condition.Int(1)),
        Op.Equal when IsOpen(condition.Int(1)) && condition.Int(1).Op != Op.Sum => Of(condition.Int(1), condition.Int(0)),
        Op.Equal => Compare(condition, "eq", "eq"),
        Op.NotEqual => Compare(condition, "neq", "neq"),
        Op.LessOrEqual => Compare(condition, "leq", "geq"),
        Op.Less => Compare(condition, "lt", "gt"),
        Op.In => new("int_in", condition.Int(0), Spell((Domain)condition.Data!)),
        _ => OfGlobal((GlobalNode)condition.Data!)!.Value,
    };

    /// <summary>Null if the language has no name for it.</summary>
    public static BeeCall? OfGlobal(GlobalNode global) => global switch
    {
        AllDifferentNode { Except: { } spare, Items: var items } =>
            new("int_array_allDiffCond", items.ToList(), items.Select(item => item != spare).ToList()),
        AllDifferentNode node => new("int_array_allDiff", node.Items.ToList()),
        GraphCanonicalNode node => new("graph_canonical", RowsOf(node)),
        LexicographicNode node => Lex(node),
        ReservoirNode node => new("reservoir", node.Times.ToList(), node.Changes.ToList(), node.Min, node.Max),
        _ => null,
    };

    /// <summary>The statement that <paramref name="value"/> equals <paramref name="result"/>.</summary>
    public BeeCall Of(IntExpr value, object result) => value.Op switch
    {
        Op.Sum => Linear("eq", value, result),
        Op.Element => new("int_array_element", value.Int(0), value.Operands[1..], result),
        Op.Leg => new("int_array_element", value.Int(0), ((LegsFrom)value.Data!).Values.Select(Spell).ToList(), result),
        Op.Min or Op.Max => new(value.Op == Op.Min ? "int_array_min" : "int_array_max", value.Operands, result),
        _ => new(NameOf(value.Op), [.. value.Operands, result]),
    };

    /// <summary>Whether the value is written as a variable with a minus.</summary>
    public static bool IsNegation(Expr value) => value is { Op: Op.Sum, Numbers: [-1, 0], Operands: [IntVar] };

    private static string NameOf(Op function) => function switch
    {
        Op.FromBool => "bool2int",
        Op.If => "int_ite",
        Op.Times => "int_times",
        Op.Divide => "int_div",
        Op.Remainder => "int_rem",
        Op.Power => "int_pow",
        _ => "int_abs",
    };

    /// <summary>Whether the value is computed within the statement that uses it, and needs no temporary.</summary>
    private bool IsOpen(IntExpr value) =>
        value.Op is not (Op.Constant or Op.Variable) && !IsNegation(value) && !(shapes.IsShared(value) && value.Bounds.IsInRange);

    private bool IsOpenSum(IntExpr value) => value.Op == Op.Sum && IsOpen(value);

    private BeeCall Compare(BoolExpr comparison, string relation, string mirrored)
    {
        IntExpr left = comparison.Int(0), right = comparison.Int(1);
        return IsOpenSum(left) ? Linear(relation, left, right)
            : IsOpenSum(right) ? Linear(mirrored, right, left)
            : left.Op == Op.Constant ? new("int_" + mirrored, right, left)
            : new("int_" + relation, left, right);
    }

    private BeeCall Linear(string relation, IntExpr sum, object bound)
    {
        List<(long Weight, IntExpr Item)> terms = [];
        shapes.Flatten(sum, 1, terms);
        if (bound is IntExpr other && IsOpenSum(other))
        {
            shapes.Flatten(other, -1, terms);
            bound = (IntExpr)0;
        }
        if (bound is IntExpr { Op: Op.Constant } constant) bound = Spell(MoveConstants(terms, constant.Value));

        bool areBools = terms.TrueForAll(term => term.Item.Op == Op.FromBool), areUnits = terms.TrueForAll(term => term.Weight == 1);
        List<Expr> items = terms.ConvertAll(term => areBools ? term.Item.Operands[0] : term.Item);
        if (areUnits) return new((areBools ? "bool_array_sum_" : "int_array_sum_") + relation, items, bound);
        string weights = $"[{string.Join(',', terms.Select(term => Spell(term.Weight)))}]";
        return new((areBools ? "bool_array_pb_" : "int_array_lin_") + relation, weights, items, bound);
    }

    /// <summary>Takes the constant terms over to the other side, while that stays in range.</summary>
    private static long MoveConstants(List<(long Weight, IntExpr Item)> terms, long bound)
    {
        terms.RemoveAll(term =>
        {
            Int128 moved = bound - Math.BigMul(term.Weight, term.Item.Value);
            if (term.Item.Op != Op.Constant || !BeeShapes.Fits(moved)) return false;
            bound = (long)moved;
            return true;
        });
        return bound;
    }

    private static List<Expr[]> RowsOf(GraphCanonicalNode graph)
    {
        Expr Cell(int i, int j) => graph.Cells[GraphCanonicalNode.IndexOf(i, j, graph.Order)] is var cell && cell.Op == Op.FromBool
            ? cell.Operands[0]
            : cell;
        return [.. Grids.Of(graph.Order, graph.Order, Cell).Rows()];
    }

    private static BeeCall Lex(LexicographicNode order)
    {
        bool areBools = order.Left.Concat(order.Right).All(item => item.Op == Op.FromBool);
        Expr[] Bare(IntExpr[] items) => Array.ConvertAll(items, item => areBools ? item.Operands[0] : item);
        return new((areBools ? "bool_arrays_lex" : "int_arrays_lex") + (order.IsStrict ? "Lt" : ""), Bare(order.Left), Bare(order.Right));
    }
}
