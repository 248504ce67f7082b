using System.Numerics;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>
/// A global constraint as its user stated it: the <see cref="Expr.Data"/> of an expression with <see cref="Op.Global"/>.
/// It knows what it means, and nothing of how it is compiled.
/// </summary>
internal abstract record GlobalNode
{
    /// <summary>As messages show it.</summary>
    public virtual string Name => GetType().Name[..^"Node".Length];

    /// <summary>Its constants. Bounds that have to be invented reach beyond them.</summary>
    public virtual long[] Numbers => [];

    /// <summary>Intervals that hold some of its operands wherever it holds. They help to bound open variables.</summary>
    public virtual IEnumerable<(IntExpr[] Operands, Interval Range)> Ranges => [];

    /// <summary>About how many comparisons its expansion makes, so that a hopeless one is refused before it is built.</summary>
    public virtual double ExpansionSize => Math.Pow(Operands().Count, 2) / 2;

    public static implicit operator BoolExpr(GlobalNode node) => new(Op.Global, [.. node.Operands()], node);

    /// <summary>The same constraint with each list of its operands replaced.</summary>
    public abstract GlobalNode Over(Func<IntExpr[], IntExpr[]> map);

    /// <summary>What it means, in the plainest terms. All its operands have values.</summary>
    public abstract bool Holds(Valuation values);

    /// <summary>The same in simpler expressions. That is how it is negated, reified or put under a condition.</summary>
    public BoolExpr Expansion() =>
        All([.. Operands().Where(item => item.IsPartial).Select(item => new BoolExpr(Op.Equal, [item, item])), Expand()]);

    protected static BoolExpr AllPairs(int count, Func<int, int, BoolExpr> condition) =>
        All(Enumerable.Range(0, count).SelectMany(j => Enumerable.Range(0, j).Select(i => condition(i, j))));

    protected static BoolExpr AreIndices(IEnumerable<IntExpr> items, int count) =>
        All(items.Select(item => item.In(Domain.Range(0, count - 1))));

    protected static bool AreIndices(BigInteger[] values, int count) => values.All(value => value >= 0 && value < count);

    /// <summary>Its expansion where all its operands have values.</summary>
    protected abstract BoolExpr Expand();

    private List<IntExpr> Operands()
    {
        List<IntExpr> all = [];
        Over(list =>
        {
            all.AddRange(list);
            return list;
        });
        return all;
    }
}

/// <summary>What the <see cref="Evaluator"/> has computed for the operands of a global constraint.</summary>
internal sealed class Valuation(Func<IntExpr, BigInteger> valueOf, Action<long>? onWork)
{
    public BigInteger this[IntExpr operand] => valueOf(operand);

    public BigInteger[] this[IntExpr[] operands] => Array.ConvertAll(operands, valueOf.Invoke);

    /// <summary>For a check that takes more than a step for each operand. It may stop the run by throwing.</summary>
    public void Step(int count = 1) => onWork?.Invoke(count);
}
