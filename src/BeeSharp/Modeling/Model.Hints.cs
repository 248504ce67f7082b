using BeeSharp.Modeling;

namespace BeeSharp;

public sealed partial class Model
{
    /// <summary>Suggests where to start the search. A hint never changes which solutions exist.</summary>
    public void Hint(IntVar variable, long value) => hints.Add((Own(variable), value));

    /// <inheritdoc cref="Hint(IntVar, long)"/>
    public void Hint(BoolVar variable, bool value) => hints.Add((Own(variable), value ? 1 : 0));

    /// <summary>
    /// Hints the variable whose value follows from the expression's, as in <c>2 * x + 1</c> or the end of a task of fixed length.
    /// If none follows, nothing is hinted.
    /// </summary>
    public void Hint(IntExpr expr, long value) => HintAll(Own(expr), value);

    /// <summary>
    /// Hints the variables whose values follow from the condition's: through negations, conjunctions that hold, disjunctions that do not,
    /// and equations with a constant.
    /// </summary>
    public void Hint(BoolExpr condition, bool value) => HintAll(Own(condition), value ? 1 : 0);

    /// <summary>Hints that the task takes place, and when it starts. Pass one of a task's alternatives to hint its machine too.</summary>
    public void Hint(TaskInterval task, long start)
    {
        ArgumentNullException.ThrowIfNull(task);
        Hint(task.Start, start);
        Hint(task.IsPresent, true);
    }

    private void HintAll(Expr root, long wanted)
    {
        HashSet<Expr> seen = [];
        for (var open = new Stack<(Expr, long)>([(root, wanted)]); open.TryPop(out var next);)
        {
            var (expr, value) = next;
            if (!seen.Add(expr)) continue;
            if (expr is IVariable variable) hints.Add((variable, value));
            foreach (var consequence in Consequences(expr, value)) open.Push(consequence);
        }
    }

    private static IEnumerable<(Expr, long)> Consequences(Expr expr, long value) => (expr.Op, value) switch
    {
        (Op.Not, _) => [(expr.Operands[0], 1 - value)],
        (Op.FromBool, 0 or 1) or (Op.And, 1) or (Op.Or, 0) => expr.Operands.Select(operand => (operand, value)),
        (Op.Equal, 1) or (Op.NotEqual, 0) when expr.Int(1).Op == Op.Constant => [(expr.Int(0), expr.Int(1).Value)],
        (Op.Equal, 1) or (Op.NotEqual, 0) when expr.Int(0).Op == Op.Constant => [(expr.Int(1), expr.Int(0).Value)],
        (Op.Sum, _) => OnlyTerm(expr.Ints(), (long[])expr.Data!, value),
        _ => [],
    };

    // A sum has a factor for each operand, and then its constant.
    private static IEnumerable<(Expr, long)> OnlyTerm(IntExpr[] terms, long[] factors, long value)
    {
        ILookup<bool, int> byIsFixed = Enumerable.Range(0, terms.Length).ToLookup(i => terms[i].Op == Op.Constant || factors[i] == 0);
        if (byIsFixed[false].ToArray() is not [var only]) return [];
        Int128 rest = byIsFixed[true].Aggregate((Int128)value - factors[^1], (left, i) => left - (Int128)factors[i] * terms[i].Value);
        var (quotient, remainder) = Int128.DivRem(rest, factors[only]);
        return remainder == 0 && Int128.Abs(quotient) <= Domain.Limit ? [(terms[only], (long)quotient)] : [];
    }
}
