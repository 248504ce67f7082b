using System.Globalization;

namespace BeeSharp.Modeling;

/// <summary>Writes an expression for people. Depth and width are capped, so any size prints in constant time.</summary>
internal static class ExprPrinter
{
    private const int MaxDepth = 4, MaxOperands = 8;

    public static string Print(Expr expr) => Print(expr, 0);

    private static string Print(Expr expr, int depth)
    {
        if (expr is IVariable variable) return variable.Name;
        if (expr is IntExpr { Op: Op.Constant } number) return Number(number.Value);
        if (expr is BoolExpr { Op: Op.Constant } truth) return truth.Value ? "true" : "false";
        if (depth > MaxDepth) return "...";

        List<string> parts = [.. expr.Operands.Take(MaxOperands).Select(operand => Print(operand, depth + 1))];
        if (expr.Op == Op.Not) return "!" + parts[0];
        if (expr.Op == Op.Sum) parts = [.. parts.Select((part, i) => Scaled(expr.Numbers[i], part))];
        if (expr.Operands.Length > MaxOperands) parts.Add("...");
        if (expr.Op == Op.Sum && (expr.Numbers[^1] != 0 || parts.Count == 0)) parts.Add(Number(expr.Numbers[^1]));
        if (expr.Data is Domain domain) parts.Add(domain.Ranges.Length > MaxOperands ? "{...}" : domain.ToString());

        if (Symbol(expr.Op) is not { } symbol || parts.Count == 0)
            return $"{(expr.Data as GlobalNode)?.Name ?? expr.Op.ToString()}({string.Join(", ", parts)})";
        string text = string.Join($" {symbol} ", parts).Replace("+ -", "- ", StringComparison.Ordinal);
        return depth == 0 || parts.Count == 1 ? text : $"({text})";
    }

    private static string Scaled(long factor, string term) =>
        factor switch { 1 => term, -1 => "-" + term, _ => $"{Number(factor)} * {term}" };

    private static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    private static string? Symbol(Op op) => op switch
    {
        Op.Sum => "+",
        Op.Times => "*",
        Op.Divide => "/",
        Op.Remainder => "%",
        Op.And => "&",
        Op.Or => "|",
        Op.Xor => "^",
        Op.Equal => "==",
        Op.NotEqual => "!=",
        Op.LessOrEqual => "<=",
        Op.Less => "<",
        Op.In => "in",
        _ => null,
    };
}
