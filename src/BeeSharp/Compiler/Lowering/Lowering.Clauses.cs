using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

// A disjunction that must hold. If it is "guard → a small constraint", the guard goes into that one's clauses and no variable is made.
internal sealed partial class Lowering
{
    // Each clause repeats the guard. A larger comparison may also be worth sharing, which takes a literal.
    private const int LongestGuard = 3, DeepestUnfolding = 4, MostGuardedValues = 64;

    /// <summary>Requires the condition wherever all literals of the guard hold.</summary>
    private void RequireUnder(Literal[] guard, BoolExpr expr, bool negated, int depth)
    {
        if (expr.Op == (negated ? Op.And : Op.Or))
        {
            List<(BoolExpr Expr, bool Negated)> parts = Parts(expr, negate: !negated);
            bool mayUnfold = depth < DeepestUnfolding && guard.Length + parts.Count <= LongestGuard + 1;
            int inner = mayUnfold ? parts.FindLastIndex(part => TakesGuard(part.Expr, guard.Length + parts.Count - 1)) : -1;
            Literal[] longer = [.. guard, .. parts.Where((_, i) => i != inner).Select(part => LiteralOf(part, Direction.Negative))];
            if (inner < 0) Forbid(longer);
            else RequireUnder(longer, parts[inner].Expr, !parts[inner].Negated, depth + 1);
        }
        else if (expr.Op is Op.And or Op.Or)
        {
            foreach (var (part, isNegated) in Parts(expr, negated)) RequirePart(guard, part, isNegated, depth + 1);
        }
        else if (expr.Op is Op.Xor or Op.If)
        {
            // One operand tells which of two conditions must hold.
            int chooser = expr.Op == Op.Xor && TakesGuard(Unwrap(expr.Bool(0), false).Expr, LongestGuard) ? 1 : 0;
            Literal choice = LiteralOf(expr.Bool(chooser), Direction.Both);
            var (yes, no) = expr.Op == Op.If ? (expr.Bool(1), expr.Bool(2)) : (!expr.Bool(1 - chooser), expr.Bool(1 - chooser));
            RequirePart([.. guard, choice], yes, negated, DeepestUnfolding - 1);
            RequirePart([.. guard, !choice], no, negated, DeepestUnfolding - 1);
        }
        else
        {
            RequireComparison(expr, negated, guard[0]);
        }
    }

    private void RequirePart(Literal[] guard, BoolExpr part, bool negate, int depth)
    {
        var (expr, negated) = Unwrap(part, negate);

        // Below a choice, both signs of a part are required, so only a plain gate is unfolded: once for each.
        bool isTooDeep = depth >= DeepestUnfolding || (depth == DeepestUnfolding - 1 && expr.Op is not (Op.And or Op.Or));
        if (!isTooDeep && TakesGuard(expr, guard.Length))
            RequireUnder(guard, expr, negated, depth + (depth == DeepestUnfolding - 1 ? 1 : 0));
        else Forbid([.. guard, LiteralOf((expr, !negated), Direction.Negative)]);
    }

    private bool TakesGuard(BoolExpr expr, int length)
    {
        if (expr.Operands.Length == 0 || length is 0 or > LongestGuard || !IsUsedOnce(expr) || !store.Options.Uses(Technique.Guards))
            return false;
        return expr.Op switch
        {
            Op.And or Op.Or or Op.If => true,
            Op.Xor => expr.Operands.Length == 2,
            Op.Equal or Op.NotEqual or Op.LessOrEqual or Op.Less => length == 1
                && Array.TrueForAll(expr.Operands,
                    operand => definitions.Resolve(operand) is IntVar { Domain.Count: <= MostGuardedValues }),
            _ => false,
        };
    }

    private void Forbid(Literal[] literals) => store.Post(new Conjunction(Literal.False, literals, Direction.Negative));

    private Literal LiteralOf((BoolExpr Expr, bool Negated) part, Direction direction) =>
        LiteralOf(part.Expr, direction.Flipped(part.Negated)) ^ part.Negated;
}
