using BeeSharp.Engines.Sat;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

// Equalities between whole integers: one cell becomes a view of the other, and from then on they have the same bits.
internal sealed partial class Store
{
    /// <summary>Makes x and y one integer. Keeps the caller if it cannot, because binary digits are already in the formula.</summary>
    public Outcome Unify(IntView x, IntView y, Rule rule)
    {
        (x, y) = (x.Resolved, y.Resolved);
        if (x.IsFixed) return Restrict(y, x.Min, x.Min, rule);
        if (y.IsFixed) return Restrict(x, y.Min, y.Min, rule);
        return Unify(x.Scale, x.Cell, -y.Scale, y.Cell, y.TrueOffset() - x.TrueOffset(), rule);
    }

    /// <summary>Solves a * x + b * y = c for one of the cells.</summary>
    public Outcome Unify(long a, IntCell x, long b, IntCell y, Int128 c, Rule rule)
    {
        if (x == y) return Fix((Int128)a + b, x, c, rule);
        long divisor = Arithmetic.Gcd(a, b);
        if (c % divisor != 0) return Fix(0, x, c, rule);
        (a, b, c) = (a / divisor, b / divisor, c / divisor);

        bool canReplaceX = Math.Abs(a) == 1 && x.Binary is null, canReplaceY = Math.Abs(b) == 1 && y.Binary is null;
        if (canReplaceX && (!canReplaceY || (x.Watchers.Count, y.Id).CompareTo((y.Watchers.Count, x.Id)) < 0))
            return Replace(x, -a * b, y, a * c, rule);
        if (canReplaceY) return Replace(y, -a * b, x, b * c, rule);
        if (x.Binary is not null || y.Binary is not null || Justifier is not null) return Outcome.Keep;

        // Only every |b|-th value of x has a partner, so x is a view of a new cell that counts those.
        long step = Math.Abs(b);
        Int128 first = x.Min + Arithmetic.Modulo(Arithmetic.Modulo(c, step) * Arithmetic.Inverse(a, step) - x.Min, step);
        if (first > x.Max) return Fix(0, x, 1, rule);
        IntCell counter = NewCell([(0, (x.Max - (long)first) / step)]);
        Replace(x, step, counter, first, rule);
        return Replace(y, -a * Math.Sign(b), counter, (c - a * first) / b, rule);
    }

    private Outcome Fix(Int128 factor, IntCell x, Int128 product, Rule rule)
    {
        if (factor == 0 && product == 0) return Outcome.Done;
        if (factor == 0 || product % factor != 0) return Remove(new(x), x.Min, x.Max, rule);
        long value = long.CreateSaturating(product / factor);
        return Restrict(new(x), value, value, rule);
    }

    /// <summary>cell = scale * other + offset.</summary>
    private Outcome Replace(IntCell cell, long scale, IntCell other, Int128 offset, Rule rule)
    {
        var (low, high) = scale > 0 ? (cell.Min - offset, cell.Max - offset) : (offset - cell.Max, offset - cell.Min);
        long step = Math.Abs(scale);
        (low, high) = (Arithmetic.Ceiling(low, step), Arithmetic.Floor(high, step));
        Restrict(new(other), long.CreateSaturating(low), long.CreateSaturating(high), rule);
        MakeAlias(cell, new(other, scale, long.CreateTruncating(offset)), rule);
        return Outcome.Done;
    }

    private void MakeAlias(IntCell cell, IntView view, Rule rule)
    {
        Log.Unified(rule, cell, view);
        Audit?.Unified(cell, view, rule);
        Justifier?.Unified(cell, view);
        Restrict(view, cell.Domain.Ranges, rule);
        if (cell.Unary is { } bits)
        {
            foreach (UnaryBits.Slot slot in bits.Slots)
            {
                if (bits.HasOrder) Equate(slot.AtLeast, OrderBit(view, slot.Value), Rule.None);
                if (slot.Equal != Literal.None) Equate(slot.Equal, DirectBit(view, slot.Value), Rule.None);
            }
            if (bits.HasAllDirect) MakeDirectBits(view);
        }

        cell.Alias = view;
        cell.Unary = null;
        if (cell.IsStated) Touch(cell);
        agenda.WakeWatchers(cell);
        IntCell heir = view.Cell;
        if (heir.IsFixed) return;
        heir.Watchers.AddRange(cell.Watchers);
        heir.WantsBinary |= cell.WantsBinary;
        heir.MustDiffer |= cell.MustDiffer;
        cell.Watchers.Clear();
    }
}
