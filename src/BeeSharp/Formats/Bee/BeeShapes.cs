using BeeSharp.Kinds;
using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Formats.Bee;

/// <summary>Reshapes a model's expressions for <see cref="BeeWriter"/>, one level at a time, so that their depth costs no stack.</summary>
internal sealed class BeeShapes
{
    private readonly Dictionary<Expr, int> uses = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expr, BoolExpr> expansions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expr, BoolExpr> definedness = new(ReferenceEqualityComparer.Instance);

    public BeeShapes(IEnumerable<Expr> roots)
    {
        var pending = new Stack<Expr>(roots);
        while (pending.TryPop(out Expr? expr))
        {
            if (expr.Op is Op.Constant or Op.Variable || (uses[expr] = uses.GetValueOrDefault(expr) + 1) > 1) continue;
            if (Expand(expr) is { } expansion) pending.Push(expansions[expr] = expansion);
            else Array.ForEach(expr.Operands, pending.Push);
        }
    }

    /// <summary>Whether several expressions use this one. It is then written once, as a temporary.</summary>
    public bool IsShared(Expr expr) => uses.GetValueOrDefault(expr) > 1;

    /// <summary>An equivalent condition whose top is an operation that the language has.</summary>
    public BoolExpr Plain(BoolExpr condition)
    {
        while (true)
        {
            if (expansions.TryGetValue(condition, out BoolExpr? expansion)) condition = expansion;
            else if (condition.Op == Op.IsDefined) condition = Definedness(condition.Int(0));
            else return condition;
        }
    }

    /// <summary>The conditions under which those integer operands that may lack a value have one.</summary>
    public BoolExpr[] Guards(Expr expr) => [.. expr.Operands.OfType<IntExpr>().Where(operand => operand.IsPartial).Select(Defined)];

    public BoolExpr Defined(IntExpr value) =>
        !value.IsPartial ? true : definedness.GetValueOrDefault(value) ?? (definedness[value] = new(Op.IsDefined, [value]));

    /// <summary>The operands of an and, or or xor, with those of the same operation inside it.</summary>
    public List<BoolExpr> Flatten(BoolExpr gate)
    {
        List<BoolExpr> items = [];
        var pending = new Stack<Expr>(Enumerable.Reverse(gate.Operands));
        while (pending.TryPop(out Expr? item))
        {
            if (item.Op != gate.Op || IsShared(item)) items.Add((BoolExpr)item);
            else for (int i = item.Operands.Length - 1; i >= 0; i--) pending.Push(item.Operands[i]);
        }
        return items;
    }

    /// <summary>Adds the terms of <paramref name="sum"/> and of the sums inside it, as far as the weights stay in range.</summary>
    public void Flatten(IntExpr sum, long sign, List<(long Weight, IntExpr Item)> terms)
    {
        Stack<(long Weight, IntExpr Item)> pending = new([(sign, sum)]);
        while (pending.TryPop(out var term))
        {
            var (weight, item) = term;
            bool opens = item.Op == Op.Sum && (ReferenceEquals(item, sum) || !IsShared(item))
                && Array.TrueForAll(item.Numbers, number => Fits(Math.BigMul(weight, number)));
            if (!opens)
            {
                terms.Add(term);
                continue;
            }
            if (item.Numbers[^1] != 0) terms.Add((weight * item.Numbers[^1], 1));
            for (int i = item.Operands.Length - 1; i >= 0; i--) pending.Push((weight * item.Numbers[i], item.Int(i)));
        }
    }

    public static bool Fits(Int128 value) => Int128.Abs(value) <= Domain.Limit;

    /// <summary>
    /// One objective that orders solutions as all of them do: a step of each outweighs the whole range of those after it.
    /// </summary>
    public static Objective Fold(IReadOnlyList<Objective> objectives)
    {
        if (objectives is [var only]) return only;
        List<long> weights = [];
        List<IntExpr> shortfalls = [];
        Int128 weight = 1;
        foreach (var (value, maximize, _) in objectives.Reverse())
        {
            weights.Add((long)weight);
            shortfalls.Add(!value.Bounds.IsInRange ? value : maximize ? value.Bounds.Max - value : value - value.Bounds.Min);
            weight *= (Int128)value.Bounds.Max - value.Bounds.Min + 1;
            if (!Fits(weight)) throw LimitException.OutOfRange("a .bee file has one objective, and the weighted sum of these");
        }
        return new(WeightedSum(weights, shortfalls), Maximize: false);
    }

    private BoolExpr Definedness(IntExpr value) => value.Op switch
    {
        _ when !value.IsPartial => true,
        Op.If => If(value.Bool(0), Defined(value.Int(1)), Defined(value.Int(2))),
        Op.Divide or Op.Remainder => value.Int(1) != 0 & Defined(value.Int(0)),
        Op.Power => All([value.Int(0) != 0 | value.Int(1) >= 0, .. Guards(value)]),
        Op.Element => All([value.Int(0).In(Domain.Range(0, value.Operands.Length - 2)), .. Guards(value)]),
        Op.Min or Op.Max when value.Operands.Length == 0 => false,
        _ => All(Guards(value)),
    };

    private BoolExpr? Expand(Expr expr) => expr switch
    {
        BoolExpr { Op: Op.Element } => Any(expr.Operands.Skip(1).Select((item, k) => expr.Int(0) == k & (BoolExpr)item)),
        { Data: GlobalNode node } when BeeCalls.OfGlobal(node) is null => All([.. Guards(expr), node.Expansion()]),
        _ => null,
    };
}
