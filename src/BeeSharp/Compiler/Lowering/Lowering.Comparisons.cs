using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

// =, ≠, <=, < and "in", all as bounds on one linear sum.
internal sealed partial class Lowering
{
    // Only a comparison of two variables comes with a guard.
    private void RequireComparison(BoolExpr expr, bool negated, Literal guard)
    {
        if (expr.Data is Domain domain && (negated || domain.Ranges.Length != 1))
        {
            store.Restrict(IntOf(expr.Int(0)), (negated ? domain.Complement() : domain).Ranges, Rule.None);
            return;
        }

        bool isEquality = expr.Op is Op.Equal or Op.NotEqual, isUnequal = isEquality && negated == (expr.Op == Op.Equal);
        if (isEquality && !isUnequal)
        {
            BorrowBounds(expr.Int(0), expr.Int(1));
            BorrowBounds(expr.Int(1), expr.Int(0));
        }
        var (sum, low, high) = AsRange(expr, Direction.Positive.Flipped(negated));
        if (isUnequal) store.PostNotEqual(guard, sum, 0);
        else if (negated && !isEquality) store.Post(new Linear(guard, sum, high + 1, LinearSum.Infinity));
        else store.Post(new Linear(guard, sum, low, high));
    }

    private Literal LiteralOfComparison(BoolExpr expr, Direction direction)
    {
        if (expr.Data is Domain { Ranges.Length: not 1 } domain) return store.In(IntOf(expr.Int(0)), domain);
        bool negate = expr.Op == Op.NotEqual;
        var (sum, low, high) = AsRange(expr, direction);
        return store.IsWithin(sum, low, high, direction.Flipped(negate)) ^ negate;
    }

    private (LinearSum Sum, Int128 Low, Int128 High) AsRange(BoolExpr expr, Direction direction)
    {
        var sum = new LinearSum();
        if (expr.Data is Domain domain)
        {
            AddTo(sum, 1, expr.Int(0), Direction.Both);
            return (sum, domain.Min, domain.Max);
        }

        // For an upper bound to mean something, a Boolean that raises the sum must be true whenever its condition is.
        bool isEquality = expr.Op is Op.Equal or Op.NotEqual;
        Direction raising = isEquality ? Direction.Both : direction.Flipped();
        AddTo(sum, 1, expr.Int(0), raising);
        AddTo(sum, -1, expr.Int(1), raising);
        return (sum, isEquality ? 0 : -LinearSum.Infinity, expr.Op == Op.Less ? -1 : 0);
    }

    // A product or power that could leave the supported range cannot, if it must equal something that stays within it.
    private void BorrowBounds(IntExpr expr, IntExpr equal)
    {
        if (expr is { Op: Op.Times or Op.Power, Bounds.IsInRange: false } && equal.Bounds.IsInRange && NodeOf(expr).Value.Cell is null)
            Introduce(expr, equal.Bounds);
    }

    /// <summary>
    /// A bound on a maximum, minimum or absolute value that nothing else uses is a bound on its operands, and needs no integer.
    /// </summary>
    private BoolExpr? Unfolded(BoolExpr expr)
    {
        if (expr.Op is not (Op.LessOrEqual or Op.Less) || !store.Options.Simplify) return null;
        var (left, right) = (Bare(expr.Int(0)), Bare(expr.Int(1)));
        bool isUpperBound = right.Op == Op.Constant;
        var (inner, bound) = isUpperBound ? (left, right) : (right, left);
        if (bound.Op != Op.Constant || inner.Op is not (Op.Max or Op.Min or Op.Abs) || inner.IsPartial || !IsUsedOnce(inner)) return null;

        IEnumerable<IntExpr> items = inner.Op == Op.Abs ? [inner.Int(0), -inner.Int(0)] : inner.Ints();
        IEnumerable<BoolExpr> parts = items.Select(item => new BoolExpr(expr.Op, isUpperBound ? [item, bound] : [bound, item]));
        return isUpperBound == (inner.Op != Op.Min) ? Constraints.All(parts) : Constraints.Any(parts);
    }

    private IntExpr Bare(IntExpr expr) => (IntExpr)definitions.Resolve(expr.Op == Op.Sum && expr.Numbers is [1, 0] ? expr.Int(0) : expr);
}
