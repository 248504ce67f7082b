using BeeSharp.Engines.Sat;
using BeeSharp.Formats;

namespace BeeSharp.Compiler;

/// <summary>How to read a variable off a SAT solver's answer: the offset plus the weights of the DIMACS literals that are true.</summary>
internal sealed record VariableBits(long Offset, (long Weight, int Literal)[] Terms);

/// <summary>The way back from bits to values, for whichever representation an integer has ended up with.</summary>
internal static class Readout
{
    // An integer that no constraint has given bits gets order bits up to this size, and binary digits beyond.
    private const int MaxFreeUnary = 64;

    /// <summary>Makes sure that x has bits, so that a solver can reach each of its values.</summary>
    public static void Expose(Store store, IntView x)
    {
        IntCell cell = x.Root;
        if (cell.IsFixed || cell.Unary is not null || cell.Binary is not null) return;
        if (cell.Size <= 2 || (cell.Size <= MaxFreeUnary && store.Options.Integers != IntegerEncoding.Binary)) store.MakeOrderBits(x);
        else CellEncoder.BinaryOf(store, cell);
    }

    /// <summary>x as an offset plus weighted literals. Order bits come lowest threshold first, each weighing its step.</summary>
    public static (long Offset, (long Weight, Literal Literal)[] Terms) Terms(Store store, IntView x)
    {
        IntCell cell = x.Root;
        if (cell.IsFixed || (cell.Unary is null && cell.Binary is null)) return (x.Min, []);
        if (cell.Unary is null)
        {
            var (offset, digits) = BinarySum.Expand(store, x);
            return ((long)offset, Array.ConvertAll(digits, digit => ((long)digit.Weight, digit.Digit)));
        }

        long[] values = x.ToArray();
        var terms = new (long, Literal)[values.Length - 1];
        for (int i = 1; i < values.Length; i++)
            terms[i - 1] = cell.Unary.HasOrder
                ? (values[i] - values[i - 1], store.OrderBit(x, values[i]))
                : (values[i] - values[0], store.DirectBit(x, values[i]));
        return (values[0], terms);
    }

    /// <summary>Literals that all hold exactly when x has the value, which is in its domain; none if x has no bits.</summary>
    public static Literal[] Spelling(Store store, IntView x, long value)
    {
        IntCell cell = x.Root;
        if (cell.IsFixed) return [];
        if (cell.Unary is { } unary)
            return unary.HasOrder ? [store.OrderBit(x, value), !store.OrderBit(x, value + 1)] : [store.DirectBit(x, value)];
        return cell.Binary is null ? [] : BinaryComparison.Spelling(cell.Binary, x.Resolved.CellRange(value, value).From);
    }

    /// <summary>The DIMACS clause, with its 0, that rules out these values together; nothing if they are ruled out already.</summary>
    public static int[] Blocking(Numbering numbering, Store store, IntView[] items, long[] values)
    {
        Literal[] bits = [.. items.SelectMany((x, i) => x.Contains(values[i]) ? Spelling(store, x, values[i]) : [Literal.False])];
        return bits.Any(store.IsFalse) ? [] : [.. bits.Select(bit => -numbering.Of(bit)).Where(number => number != 0), 0];
    }

    /// <summary>Every bit that x has, with the sign that it takes when x has the value; none if x cannot take that value.</summary>
    public static IEnumerable<Literal> Phases(IntView x, long value)
    {
        if (x.IsFixed || !x.Contains(value)) return [];
        IntCell cell = x.Root;
        long own = x.Resolved.CellRange(value, value).From;
        List<Literal> bits = [.. cell.Binary is { } binary ? BinaryComparison.Spelling(binary, own) : []];
        foreach (UnaryBits.Slot slot in cell.Unary is { } unary ? unary.Slots : [])
        {
            if (cell.Unary!.HasOrder) bits.Add(slot.AtLeast ^ own < slot.Value);
            if (slot.Equal != Literal.None) bits.Add(slot.Equal ^ own != slot.Value);
        }
        return bits;
    }

    public static long Value(IntView x, Numbering numbering, bool[] model)
    {
        x = x.Resolved;
        IntCell cell = x.Cell;
        long value = cell.Min;
        if (cell.Unary is { } unary)
        {
            foreach (UnaryBits.Slot slot in unary.Slots)
            {
                Literal bit = unary.HasOrder ? slot.AtLeast : slot.Equal;
                if (bit != Literal.None && numbering.Holds(bit, model)) value = slot.Value;
            }
        }
        else if (cell.Binary is { } binary)
        {
            value = binary.Offset;
            for (int i = 0; i < binary.Digits.Length; i++)
                value = unchecked(value + (numbering.Holds(binary.Digits[i], model) ? 1L << i : 0));
        }
        return x.At(value);
    }
}
