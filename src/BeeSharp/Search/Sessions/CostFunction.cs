using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// An objective as a linear sum to minimise. Its adders are built only once a solution shows how high they need to count.
/// </summary>
internal sealed class CostFunction
{
    private readonly Store store;
    private IntView? total;
    private bool isBinary;
    private long builtFor;

    public CostFunction(Compilation compilation, Objective objective)
    {
        store = compilation.Store;
        if (!objective.Value.Bounds.IsInRange)
        {
            LimitException error = LimitException.OutOfRange($"the objective '{objective.Value}'");
            error.Origin = objective.Origin;
            throw error;
        }
        compilation.Lowering.AddTo(Sum, objective.Maximize ? -1 : 1, objective.Value, Direction.Negative, open: true);
        compilation.Lowering.Finish();
    }

    /// <summary>Never less than the true cost, and equal to it once hidden Booleans take their true values.</summary>
    public LinearSum Sum { get; } = new();

    public long Min
    {
        get
        {
            Sum.Normalize();
            return long.CreateSaturating(Sum.Range().Min);
        }
    }

    /// <summary>Halfway between its least and its greatest value.</summary>
    public Int128 Middle => Min + (Sum.Range().Max - Min) / 2;

    public CostSum StatedIn(StatementSink sink)
    {
        Sum.Normalize();
        var (terms, constant) = sink.TermsOf(Sum);
        return new(terms, constant);
    }

    /// <summary>
    /// A literal that implies cost &lt;= bound, given the guard. The guard itself implies cost &lt;= ceiling, which never rises.
    /// </summary>
    public Literal AtMost(long bound, Literal guard, long ceiling)
    {
        if (store.IsTrue(guard)) store.Audit?.Suppose(store.Audit.Witness.Of(Sum) <= ceiling);
        long min = Min;
        if (bound < min || Sum.Terms.Length <= 1) return store.IsWithin(Sum.Copy(), -LinearSum.Infinity, bound, Direction.Positive);

        // Once the ceiling has come down far enough, unary adders may be affordable after all.
        if (total is null || (isBinary && ceiling - min < (builtFor - min) / 4))
        {
            IntView next = store.NewInt(min, ceiling);
            LinearSum excess = Sum.Copy().Add(-1, next);
            bool isUnary = store.PrefersUnary(new Linear(guard, excess.Copy(), -LinearSum.Infinity, 0).Estimate(store));
            builtFor = ceiling;
            if (total is null || isUnary)
            {
                // Binary digits propagate only if they are the adders' own outputs.
                store.Post(new Linear(guard, excess, isUnary ? -LinearSum.Infinity : 0, 0));
                (total, isBinary) = (next, !isUnary);
            }
        }
        return store.AtMost(total.Value, bound);
    }
}
