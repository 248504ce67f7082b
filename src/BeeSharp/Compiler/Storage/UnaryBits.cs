using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Compiler;

/// <summary>The order and direct bits of one cell, kept in step with its domain. Holes take no bits.</summary>
/// <remarks>Order bits exist for all values or for none. A direct bit is made only when someone asks for it.</remarks>
internal sealed class UnaryBits
{
    private readonly IntCell cell;
    private readonly Slot[] slots;
    private int count;

    public UnaryBits(IntCell cell)
    {
        (this.cell, slots) = (cell, new Slot[cell.Size]);
        foreach (var (min, max) in cell.Domain.Ranges)
            for (long value = min; value <= max; value++) slots[count++] = new() { Value = value, Equal = Literal.None };
    }

    /// <summary>One for each value in rising order, and for those that have left the domain since the last <see cref="Refresh"/>.</summary>
    public Span<Slot> Slots => slots.AsSpan(0, count);

    public bool HasOrder { get; private set; }

    public bool HasAllDirect { get; private set; }

    public bool IsOrderEncoded { get; set; }

    public bool IsDirectEncoded { get; set; }

    /// <summary>The order bit of a slot, or false just past the last.</summary>
    public Literal OrderBit(int slot) => slot < count ? slots[slot].AtLeast : Literal.False;

    public Literal AtLeast(Store store, long value)
    {
        MakeOrderBits(store);
        return OrderBit(FirstReaching(value));
    }

    /// <summary>The direct bit of a value that is in the domain.</summary>
    public Literal Equal(Store store, long value) => DirectBit(store, FirstReaching(value));

    public void MakeOrderBits(Store store)
    {
        if (HasOrder) return;
        HasOrder = true;
        for (int i = 1; i < count; i++)
        {
            slots[i].AtLeast = i == count - 1 && slots[i].Equal != Literal.None ? slots[i].Equal
                : i == 1 && slots[0].Equal != Literal.None ? !slots[0].Equal
                : store.NewBit(cell, slots[i].Value, isDirect: false);
        }
        store.Touch(cell);
    }

    public void MakeDirectBits(Store store)
    {
        if (HasAllDirect) return;
        HasAllDirect = true;
        for (int i = 0; i < count; i++) DirectBit(store, i);
    }

    /// <summary>Gives the cell, which has two values, an existing literal as its bit.</summary>
    public void Adopt(Literal isUpper)
    {
        (HasOrder, IsOrderEncoded) = (true, true);
        slots[1].AtLeast = isUpper;
    }

    /// <summary>Carries what is known of the bits over to the domain, and back.</summary>
    public void Refresh(Store store)
    {
        if (HasOrder) ReadOrderBits(store);
        ReadDirectBits(store);
        if (count > cell.Size) DropLostValues(store);
        if (count == 2) MakeOrderBits(store);
        if (count == 1) Tie(store, slots[0].Equal, Literal.True);
        if (!HasOrder) return;
        Tie(store, slots[0].Equal, !OrderBit(1));
        Tie(store, slots[count - 1].Equal, slots[count - 1].AtLeast);
    }

    private static void Tie(Store store, Literal direct, Literal meaning)
    {
        if (direct != Literal.None) store.Equate(direct, meaning, Rule.None);
    }

    private Literal DirectBit(Store store, int i)
    {
        if (slots[i].Equal != Literal.None) return slots[i].Equal;
        store.Touch(cell);
        return slots[i].Equal = HasOrder && i == 0 ? !OrderBit(1)
            : HasOrder && i == count - 1 ? slots[i].AtLeast
            : store.NewBit(cell, slots[i].Value, isDirect: true);
    }

    private void ReadOrderBits(Store store)
    {
        var x = new IntView(cell);
        LiteralMarks seen = store.ClearedMarks();
        for (int i = 1; i < count; i++)
        {
            Literal bit = slots[i].AtLeast = store.Find(slots[i].AtLeast);
            long value = slots[i].Value;
            if (bit == Literal.True) store.Restrict(x, value, long.MaxValue, Rule.None);
            else if (bit == Literal.False) store.Restrict(x, long.MinValue, value - 1, Rule.None);
            else if (seen.TryGet(bit, out int same)) store.Remove(x, slots[same].Value, value - 1, Rule.BitsEqual);
            else if (seen.TryGet(!bit, out int opposite)) store.Restrict(x, slots[opposite].Value, value - 1, Rule.BitsOpposite);
            else seen.Set(bit, i);
        }
    }

    private void ReadDirectBits(Store store)
    {
        var x = new IntView(cell);
        LiteralMarks seen = store.ClearedMarks();
        for (int i = 0; i < count; i++)
        {
            if (slots[i].Equal == Literal.None) continue;
            Literal bit = slots[i].Equal = store.Find(slots[i].Equal);
            long value = slots[i].Value;
            if (bit == Literal.True) store.Restrict(x, value, value, Rule.None);
            else if (bit == Literal.False) store.Remove(x, value, Rule.None);
            else if (seen.TryGet(bit, out _)) store.Assign(!bit, Rule.BitsEqual);
            else if (seen.TryGet(!bit, out int opposite)) store.RestrictTo(x, [slots[opposite].Value, value], Rule.BitsOpposite);
            else seen.Set(bit, i);
        }
    }

    private void DropLostValues(Store store)
    {
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            long value = slots[i].Value;
            if (cell.Domain.Contains(value))
            {
                slots[kept++] = slots[i];
                continue;
            }
            Tie(store, slots[i].Equal, Literal.False);
            Rule rule = value < cell.Min || value > cell.Max ? Rule.BitsTrim : Rule.BitsHole;
            if (HasOrder) store.Equate(slots[i].AtLeast, OrderBit(i + 1), rule);
        }
        count = kept;
        slots[0].AtLeast = Literal.True;
    }

    private int FirstReaching(long value)
    {
        // Without holes the distance from the first value is the index.
        long guess = value - slots[0].Value;
        if (guess >= 0 && guess < count && slots[guess].Value == value) return (int)guess;
        int low = 0, high = count;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (slots[middle].Value < value) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    public struct Slot
    {
        public long Value;
        public Literal AtLeast, Equal;

        /// <summary>Whether clauses tie the direct bit to the order bits.</summary>
        public bool IsChannelled;
    }
}
