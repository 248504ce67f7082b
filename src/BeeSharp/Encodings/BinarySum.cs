using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Encodings;

/// <summary>
/// A constant plus weighted literals, added column by column with full adders (Warners; Eén and Sörensson). Its size grows with the
/// digits of the weights, not with their values. Positive and negative terms are added apart and then compared.
/// </summary>
internal sealed class BinarySum(ClauseSink cnf)
{
    private readonly List<Queue<Literal>> positive = [], negative = [];
    private Int128 constant;

    /// <summary>Clauses for a full adder.</summary>
    public const int AdderCost = 20;

    /// <summary>The digits of x, each with its weight, and the value of x when all are false.</summary>
    public static (Int128 Offset, (Int128 Weight, Literal Digit)[] Digits) Expand(Store store, IntView x)
    {
        x = x.Resolved;
        if (x.IsFixed) return (x.Min, []);
        if (x.Size == 2 && x.Cell.Binary is null) return (x.Min, [(x.Max - x.Min, store.OrderBit(x, x.Max))]);
        BinaryBits bits = CellEncoder.BinaryOf(store, x.Cell);
        return (x.TrueOffset() + Math.BigMul(x.Scale, bits.Offset), [.. bits.Digits.Select((digit, i) => ((Int128)x.Scale << i, digit))]);
    }

    public static double Cost(ReadOnlySpan<Term> terms)
    {
        double digits = 0;
        foreach (Term term in terms) digits += long.PopCount(Math.Abs(term.Factor)) * new IntView(term.Cell).Width;
        return digits * (terms.Length > 2 ? AdderCost * (terms.Length - 2.0) / terms.Length : 0) + 4 * digits;
    }

    public BinarySum Add(Int128 weight, Literal literal)
    {
        List<Queue<Literal>> columns = weight > 0 ? positive : negative;
        weight = Int128.Abs(weight);
        for (int column = 0; weight != 0; column++, weight >>= 1)
            if (Int128.IsOddInteger(weight)) Column(columns, column).Enqueue(literal);
        return this;
    }

    public BinarySum Add(LinearSum sum)
    {
        constant += sum.Constant;
        foreach (Term term in sum.Terms)
        {
            var (offset, digits) = Expand(cnf.Store, new(term.Cell));
            constant += term.Factor * offset;
            foreach (var (weight, digit) in digits) Add(weight * term.Factor, digit);
        }
        return this;
    }

    public BinarySum Add(Int128 value)
    {
        constant += value;
        return this;
    }

    /// <summary>guard → low &lt;= sum &lt;= high; a null bound is not checked.</summary>
    public void EncodeBetween(Literal guard, Int128? low, Int128? high)
    {
        Literal[] plus = Reduce(positive), minus = Reduce(negative);
        if (high is { } most)
        {
            var (left, right) = Balance(plus, minus, most);
            if (low == high) BinaryComparison.EncodeEqual(cnf, guard, left, right);
            else BinaryComparison.EncodeAtMost(cnf, guard, left, right);
        }
        if (low is { } least && low != high)
        {
            var (left, right) = Balance(plus, minus, least);
            BinaryComparison.EncodeAtMost(cnf, guard, right, left);
        }
    }

    /// <summary>guard → sum ≠ 0.</summary>
    public void EncodeNotZero(Literal guard)
    {
        var (left, right) = Balance(Reduce(positive), Reduce(negative), 0);
        BinaryComparison.EncodeDifferent(cnf, guard, left, right);
    }

    private static Queue<Literal> Column(List<Queue<Literal>> columns, int index)
    {
        while (columns.Count <= index) columns.Add([]);
        return columns[index];
    }

    // Two numbers that compare as the sum and the bound do.
    private (Literal[] Left, Literal[] Right) Balance(Literal[] plus, Literal[] minus, Int128 bound) =>
        constant >= bound ? (Plus(plus, constant - bound), minus) : (plus, Plus(minus, bound - constant));

    private Literal[] Plus(Literal[] digits, Int128 value)
    {
        var sum = new BinarySum(cnf).Add(value, Literal.True);
        for (int i = 0; i < digits.Length; i++) Column(sum.positive, i).Enqueue(digits[i]);
        return Reduce(sum.positive);
    }

    private Literal[] Reduce(List<Queue<Literal>> columns)
    {
        var digits = new List<Literal>();
        for (int i = 0; i < columns.Count; i++)
        {
            Queue<Literal> column = columns[i];
            while (column.Count > 1)
            {
                var (sum, carry) = cnf.FullAdder(column.Dequeue(), column.Dequeue(), column.Count > 0 ? column.Dequeue() : Literal.False);
                column.Enqueue(sum);
                if (carry != Literal.False) Column(columns, i + 1).Enqueue(carry);
            }
            digits.Add(column.Count > 0 ? column.Peek() : Literal.False);
        }
        return [.. digits];
    }
}
