using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

/// <summary>Copies expressions, and keeps shared parts shared.</summary>
/// <param name="replacement">What takes the place of a part, or null to copy it.</param>
internal sealed class ExprCopier(Func<Expr, Expr> replacement)
{
    private readonly Dictionary<Expr, Expr> copies = [];

    public T Copy<T>(T expr) where T : Expr
    {
        if (!copies.ContainsKey(expr)) copies[expr] = replacement(expr) ?? Rebuilt(expr);
        return (T)copies[expr];
    }

    private Expr Rebuilt(Expr expr)
    {
        if (expr.Op is Op.Constant or Op.Variable) return expr;
        Expr[] operands = Array.ConvertAll(expr.Operands, Copy);
        if (expr.Op == Op.Not) return !(BoolExpr)operands[0];
        return expr.Over(operands);
    }
}
