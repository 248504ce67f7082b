using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>
/// The conditions near some variables: all that mention one, and then a limited number that share a variable with those.
/// So one unbounded variable does not have a large model searched for its bounds.
/// </summary>
internal sealed class Vicinity
{
    private const int LeastExtra = 2000, ExtraPerCondition = 20;

    // A condition is mostly a tiny tree. Only in a larger one does it pay to remember the parts that were seen.
    private const int SmallTree = 64;

    private readonly List<int>?[] conditionsOf;
    private readonly bool[] isWhole;
    private readonly Stack<Expr> pending = [];
    private readonly List<IVariable> mentioned = [];

    public Vicinity(Model model, BoolExpr[] conditions, IEnumerable<IVariable> centre, CancellationToken cancellation)
    {
        (conditionsOf, isWhole) = (new List<int>?[model.AllVariables.Count], new bool[model.AllVariables.Count]);
        for (int i = 0; i < conditions.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (IVariable variable in VariablesIn(conditions[i])) (conditionsOf[variable.Declaration.Index] ??= []).Add(i);
        }

        SortedSet<int> taken = [];
        Queue<IVariable> flags = [], numbers = [];
        foreach (IVariable variable in centre) Take(variable);

        // Disjunctions and guards are made of Booleans, so those come first.
        long limit = LeastExtra + (long)ExtraPerCondition * taken.Count;
        while (taken.Count < limit && flags.Count + numbers.Count > 0) Take(flags.Count > 0 ? flags.Dequeue() : numbers.Dequeue());
        Conditions = [.. taken.Select(i => conditions[i])];

        void Take(IVariable variable)
        {
            if (HasAllOf(variable)) return;
            isWhole[variable.Declaration.Index] = true;
            foreach (int condition in (conditionsOf[variable.Declaration.Index] ?? []).Where(taken.Add))
                foreach (IVariable next in VariablesIn(conditions[condition])) (next.Domain.Count <= 2 ? flags : numbers).Enqueue(next);
        }
    }

    /// <summary>In the model's order.</summary>
    public BoolExpr[] Conditions { get; }

    /// <summary>Whether every condition that mentions the variable is among them.</summary>
    public bool HasAllOf(IVariable variable) => isWhole[variable.Declaration.Index];

    /// <summary>The list may have repeats, and the next call reuses it.</summary>
    private List<IVariable> VariablesIn(BoolExpr condition)
    {
        HashSet<Expr>? seen = null;
        mentioned.Clear();
        pending.Push(condition);
        for (int steps = 0; pending.TryPop(out Expr? expr); steps++)
        {
            if (steps == SmallTree) seen = [];
            if (expr.Op == Op.Variable) mentioned.Add((IVariable)expr);
            if (expr.Operands is [] || seen?.Add(expr) == false) continue;
            foreach (Expr operand in expr.Operands) pending.Push(operand);
        }
        return mentioned;
    }
}
