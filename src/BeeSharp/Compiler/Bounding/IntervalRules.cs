using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>
/// What each operation tells about its own range and those of its operands. One that is not here tells nothing, which is sound.
/// </summary>
internal static class IntervalRules
{
    public static void Apply(IntervalTerm term, IntervalStore store)
    {
        if (term.Op == Op.If)
        {
            Choice(term, store);
        }
        else if (term.Expr is IntExpr)
        {
            store.Narrow(term, IntervalArithmetic.ResultOf(term));
            if (!term.HasValue) return;
            foreach (IntervalTerm operand in term.Operands) store.RequireValue(operand);
            IntervalArithmetic.NarrowOperands(term, store);
        }
        else
        {
            // An operand without a value makes the condition false, whatever the others are.
            if (term.IsTrue) Array.ForEach(term.Operands, store.RequireValue);
            if (Array.TrueForAll(term.Operands, operand => operand.HasValue)) Condition(term, store);
        }
    }

    private static void Condition(IntervalTerm term, IntervalStore store)
    {
        IntervalTerm[] x = term.Operands;
        switch (term.Op)
        {
            case Op.Not or Op.Xor:
                Parity([term, .. x], isOdd: term.Op == Op.Not, store);
                break;
            case Op.And or Op.Or:
                Gate(term, decisive: term.Op == Op.Or, store);
                break;
            case Op.Equal or Op.NotEqual:
                Equality(term, whenEqual: term.Op == Op.Equal, store);
                break;
            case Op.LessOrEqual or Op.Less:
                Order(term, gap: term.Op == Op.Less ? 1 : 0, store);
                break;
            case Op.In:
                Membership(term, (Domain)term.Expr.Data!, store);
                break;
            case Op.Element when term.IsTrue:
                store.Narrow(x[0], new(0, x.Length - 2));
                break;
            case Op.Global when term.IsTrue && x.Length > 0:
                Dictionary<Expr, IntervalTerm> termOf = x.Distinct().ToDictionary(operand => operand.Expr);
                foreach (var (operands, range) in ((GlobalNode)term.Expr.Data!).Ranges)
                    foreach (IntExpr operand in operands) store.Narrow(termOf[operand], range);
                break;
        }
    }

    private static void Choice(IntervalTerm term, IntervalStore store)
    {
        (IntervalTerm condition, IntervalTerm then, IntervalTerm otherwise) = (term.Operands[0], term.Operands[1], term.Operands[2]);
        IntervalTerm? chosen = condition.IsTrue ? then : condition.IsFalse ? otherwise : null;
        store.Narrow(term, chosen?.Range ?? then.Range.Union(otherwise.Range));
        if (chosen is null || !term.HasValue) return;
        store.RequireValue(chosen);
        store.Narrow(chosen, term.Range);
    }

    private static void Parity(IntervalTerm[] members, bool isOdd, IntervalStore store)
    {
        bool lacksOne = members.Count(member => member.IsTrue) % 2 == 1 != isOdd;
        IntervalTerm[] open = Array.FindAll(members, member => !member.IsFixed);
        if (open is [var last]) store.Decide(last, lacksOne);
        else if (open is [] && lacksOne) store.Narrow(members[0], Interval.Empty);
    }

    /// <summary>One operand with the <paramref name="decisive"/> truth gives it to the gate.</summary>
    private static void Gate(IntervalTerm gate, bool decisive, IntervalStore store)
    {
        IntervalTerm[] able = Array.FindAll(gate.Operands, operand => !Is(operand, !decisive));
        if (able is []) store.Decide(gate, !decisive);
        else if (Array.Exists(able, operand => operand.IsFixed)) store.Decide(gate, decisive);
        else if (Is(gate, !decisive)) Array.ForEach(able, operand => store.Decide(operand, !decisive));
        else if (Is(gate, decisive) && able is [var last]) store.Decide(last, decisive);
    }

    private static void Equality(IntervalTerm term, bool whenEqual, IntervalStore store)
    {
        (IntervalTerm a, IntervalTerm b) = (term.Operands[0], term.Operands[1]);
        Interval common = a.Range.Intersect(b.Range);
        if (common.IsEmpty) store.Decide(term, !whenEqual);
        else if (a.IsFixed && b.IsFixed) store.Decide(term, whenEqual);
        else if (Is(term, whenEqual)) Array.ForEach(term.Operands, side => store.Narrow(side, common));
        else if (term.IsFixed && (a.IsFixed || b.IsFixed)) Exclude(a.IsFixed ? b : a, common, store);
    }

    /// <summary>The term tells whether a + gap ≤ b.</summary>
    private static void Order(IntervalTerm term, int gap, IntervalStore store)
    {
        (IntervalTerm a, IntervalTerm b) = (term.Operands[0], term.Operands[1]);
        if (a.Range.HasMax && b.Range.HasMin && a.Range.Max + gap <= b.Range.Min) store.Decide(term, true);
        if (a.Range.HasMin && b.Range.HasMax && a.Range.Min + gap > b.Range.Max) store.Decide(term, false);
        if (!term.IsFixed) return;
        if (term.IsFalse) (a, b, gap) = (b, a, 1 - gap);
        if (b.Range.HasMax) store.Narrow(a, Interval.AtMost(b.Range.Max - gap));
        if (a.Range.HasMin) store.Narrow(b, Interval.AtLeast(a.Range.Min + gap));
    }

    // A set that reaches the end of the supported range may have been written without an end. The rules hold for both readings.
    private static void Membership(IntervalTerm term, Domain set, IntervalStore store)
    {
        IntervalTerm x = term.Operands[0];
        Interval hull = set.IsEmpty ? Interval.Empty
            : new(set.Min == -Domain.Limit ? -Interval.Infinity : set.Min, set.Max == Domain.Limit ? Interval.Infinity : set.Max);
        if (x.Range.Intersect(hull).IsEmpty) store.Decide(term, false);
        if (term.IsTrue) store.Narrow(x, hull);
        else if (term.IsFalse && set.Ranges is [var (min, max)]) Exclude(x, new(min, max), store);
    }

    private static void Exclude(IntervalTerm x, Interval gap, IntervalStore store)
    {
        if (gap.Contains(x.Range.Min)) store.Narrow(x, Interval.AtLeast(gap.Max + 1));
        if (gap.Contains(x.Range.Max)) store.Narrow(x, Interval.AtMost(gap.Min - 1));
    }

    private static bool Is(IntervalTerm condition, bool truth) => truth ? condition.IsTrue : condition.IsFalse;
}
