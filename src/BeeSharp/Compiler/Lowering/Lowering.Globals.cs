using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

// Global constraints that must hold. Those without a core constraint of their own are expanded.
internal sealed partial class Lowering
{
    private void RequireGlobal(BoolExpr expr)
    {
        switch (expr.Op)
        {
            case Op.AllDifferent:
                store.Post(new AllDifferent([.. Ints(expr.List(0, 1))], expr.Numbers is [long except] ? except : null));
                break;
            case Op.Table or Op.Regular when expr.Operands.Length > 0:
                IntView[] items = Ints(expr.List(0, 1));
                store.Post(new Mdd(items, expr.Data is long[][] rows
                    ? MddBuilder.OfTable(items, rows)
                    : MddBuilder.OfAutomaton(store, items, (Automaton)expr.Data!)));
                break;
            case Op.Inverse:
                RequireInverse(Indices(expr.List(0, 2)), Indices(expr.List(1, 2)));
                break;
            case Op.Circuit or Op.Subcircuit:
                RequireCircuit(Indices(expr.List(0, 1)), nodesAreOptional: expr.Op == Op.Subcircuit);
                break;
            case Op.Cumulative:
                RequireCumulative(expr.List(0, 1));
                break;
            case Op.Disjunctive:
                RequireDisjunctive(Ints(expr.List(0, 2)), Ints(expr.List(1, 2)));
                break;
            case Op.NoOverlap:
                store.Post(new NoOverlap(Ints(expr.List(0, 4)), Ints(expr.List(1, 4)), Ints(expr.List(2, 4)), Ints(expr.List(3, 4))));
                break;
            case Op.Cardinalities:
                RequireCardinalities(Ints(expr.List(0, 1)), expr.Numbers);
                break;
            case Op.BinPacking:
                RequireBinPacking(Ints(expr.List(0, 1)), expr.Numbers);
                break;
            case Op.LexLessOrEqual or Op.LexLess:
                PostLex(expr, Literal.True, negated: false);
                break;
            default:
                Require(Expand(expr));
                break;
        }
    }

    private BoolExpr Expand(BoolExpr global)
    {
        store.Budget.ExpectConstraints(3 * Expansions.Size(global));

        // The expansion mentions each operand many times, so none may be inlined.
        foreach (Expr operand in global.Operands) NodeOf(definitions.Resolve(operand)).Uses += 2;
        return Expansions.Of(global);
    }

    private IntView[] Indices(IntExpr[] exprs)
    {
        IntView[] indices = Ints(exprs);
        foreach (IntView index in indices) store.Restrict(index, 0, indices.Length - 1, Rule.None);
        return indices;
    }

    // The two lists share one matrix of direct bits.
    private void RequireInverse(IntView[] forward, IntView[] backward)
    {
        foreach (IntView x in forward.Concat(backward)) store.PreferDirect(x);
        Channel(forward, backward);
        Channel(backward, forward);

        // Implied, but the engines that read statements could not tell from the bits.
        if (!store.IsForStatements) return;
        store.Post(new AllDifferent([.. forward]));
        store.Post(new AllDifferent([.. backward]));
    }

    // Only within the bounds, so that narrow domains do not cost all pairs. The other direction covers the rest.
    private void Channel(IntView[] from, IntView[] to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            for (long j = Math.Max(from[i].Min, 0); j <= Math.Min(from[i].Max, to.Length - 1); j++)
            {
                store.Budget.Charge(10);
                store.Equate(store.Is(from[i], j), store.Is(to[j], i), Rule.None);
            }
        }
    }

    private void RequireCircuit(IntView[] next, bool nodesAreOptional)
    {
        for (int node = 0; node < next.Length && next.Length > 1 && !nodesAreOptional; node++) store.Remove(next[node], node, Rule.None);
        store.Post(new AllDifferent([.. next]));
        store.Post(new Circuit(next, nodesAreOptional));
    }

    private void RequireCumulative(IntExpr[] operands)
    {
        int count = operands.Length / 3;
        IntView[] x = Ints(operands);
        foreach (IntView amount in x.AsSpan(count)) store.Restrict(amount, 0, long.MaxValue, Rule.None);

        var jobs = new List<Cumulative.TaskView>(count);
        for (int i = 0; i < count; i++)
        {
            var (start, duration) = (x[i], x[count + i]);
            if (start.Max + duration.Max > Domain.Limit)
                throw LimitException.OutOfRange($"the end of the task that starts at '{operands[i]}'");
            IntView end = duration.IsFixed ? start + duration.Min : store.NewInt(start.Min + duration.Min, start.Max + duration.Max);
            if (!duration.IsFixed) store.Post(Linear.Zero(Literal.True, LinearSum.Difference(end, start).Add(-1, duration)));
            jobs.Add(new(start, duration, end, x[2 * count + i]));
        }
        store.Post(new Cumulative(jobs, x[^1]));
    }

    private void RequireDisjunctive(IntView[] starts, IntView[] durations)
    {
        foreach (IntView duration in durations) store.Restrict(duration, 0, long.MaxValue, Rule.None);
        store.Post(new Disjunctive([.. starts.Zip(durations)]));
    }

    private void RequireCardinalities(IntView[] operands, long[] values)
    {
        IntView[] items = operands[..^values.Length], counts = operands[^values.Length..];
        foreach (IntView count in counts) store.Restrict(count, 0, items.Length, Rule.None);
        store.Post(new Cardinality(items, Array.ConvertAll(items, _ => 1L), values, counts));
    }

    private void RequireBinPacking(IntView[] operands, long[] sizes)
    {
        IntView[] bins = operands[..sizes.Length], loads = operands[sizes.Length..];
        foreach (IntView bin in bins) store.Restrict(bin, 0, loads.Length - 1, Rule.None);
        store.Post(new Cardinality(bins, sizes, [.. loads.Select((_, bin) => (long)bin)], loads));
    }

    private void PostLex(BoolExpr expr, Literal guard, bool negated)
    {
        IntView[] first = Ints(expr.List(negated ? 1 : 0, 2)), second = Ints(expr.List(negated ? 0 : 1, 2));
        store.Post(new Lexicographic(guard, first, second, strict: expr.Op == Op.LexLess != negated));
    }
}
