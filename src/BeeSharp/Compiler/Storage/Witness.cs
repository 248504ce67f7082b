using System.Numerics;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>The values that a store's literals and integers have in a known solution; null where it does not settle one.</summary>
internal sealed class Witness(Store store, Solution known)
{
    private readonly Evaluator evaluator = new();
    private readonly Dictionary<int, (bool Value, bool IsInferred)> variables = new() { [0] = (true, false) };
    private readonly Dictionary<IntCell, long> cells = [];
    private readonly Dictionary<IntCell, Literal> booleans = [];

    /// <summary>0 or 1 for a Boolean, and null for an integer that has no value.</summary>
    public long? Of(Expr expr) => evaluator.Extend(expr, known.Values) is BigInteger value ? long.CreateSaturating(value) : null;

    public bool? Of(Literal literal) => Own(literal) ?? Own(store.Find(literal));

    public long? Of(IntView x)
    {
        if (cells.TryGetValue(x.Cell, out long value)) return x.At(value);
        if (x.Cell.IsAliased) return Of(x.Resolved);
        if (x.IsFixed) return x.Min;
        return LiteralOf(x.Cell) is { } literal && Of(literal) is { } holds ? x.At(holds ? 1 : 0) : null;
    }

    public Int128? Of(LinearSum sum)
    {
        Int128? total = sum.Constant;
        foreach (Term term in sum.Terms) total += (Int128)term.Factor * Of(new IntView(term.Cell));
        return total;
    }

    public bool? IsWithin(IntView x, long low, long high) => Of(x) is { } value ? low <= value && value <= high : null;

    public bool? IsWithin(LinearSum sum, Int128 low, Int128 high) => Of(sum) is { } value ? low <= value && value <= high : null;

    public bool? AreEqual(IntView x, IntView y) => (Of(x), Of(y)) is ({ } a, { } b) ? a == b : null;

    public bool? All(ReadOnlySpan<Literal> literals)
    {
        bool? all = true;
        foreach (Literal literal in literals) all &= Of(literal);
        return all;
    }

    /// <summary>How many hold.</summary>
    public int? Count(ReadOnlySpan<Literal> literals)
    {
        int? count = 0;
        foreach (Literal literal in literals) count += Of(literal) switch { true => 1, false => 0, null => null };
        return count;
    }

    public bool? IsOdd(ReadOnlySpan<Literal> literals) => Count(literals) is { } count ? count % 2 == 1 : null;

    /// <summary>Whether the literal's value comes from its own meaning, and does not merely follow from the facts.</summary>
    public bool IsGiven(Literal literal) => variables.TryGetValue(literal.Variable, out var entry) && !entry.IsInferred;

    /// <summary>The literal of which the cell is the value, 0 or 1, if it is one.</summary>
    public Literal? LiteralOf(IntCell cell) => booleans.TryGetValue(cell, out Literal literal) ? literal : null;

    /// <summary>Notes that the literal, which has no value yet, is true.</summary>
    public void Set(Literal literal, bool isInferred)
    {
        Literal representative = store.Find(literal);
        variables[literal.Variable] = (!literal.IsNegative, isInferred);
        variables.TryAdd(representative.Variable, (!representative.IsNegative, true));
    }

    public void Set(IntCell cell, long value) => cells[cell] = value;

    public void Link(IntCell cell, Literal literal) => booleans[cell] = literal;

    private bool? Own(Literal literal) => variables.TryGetValue(literal.Variable, out var entry) ? entry.Value != literal.IsNegative : null;
}
