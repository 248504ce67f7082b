using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Booleans for "this variable has that value", made only for the values that a constraint names, and tied to the bounds.
/// </summary>
internal sealed class EqualityAtoms(LcgEngine engine)
{
    private const int MostStruck = 1024;

    private static readonly Dictionary<long, Atom> None = [];

    private readonly Trail trail = engine.Trail;
    private readonly Dictionary<int, Dictionary<long, Atom>> byVariable = [];

    public IEnumerable<int> Variables => byVariable.Keys;

    /// <summary>The bits that a variable has so far, by value.</summary>
    public Dictionary<long, Atom> Of(int variable) => byVariable.GetValueOrDefault(variable, None);

    /// <summary>Whether each value that the variable has left has a bit.</summary>
    public bool HasAll(int variable) => Of(variable) is { Count: > 0 } bits && trail.Values(variable).All(bits.ContainsKey);

    /// <summary>Whether neither its domain nor a false bit rules the value out.</summary>
    public bool Allows(Affine x, long value)
    {
        trail.Charge(6);
        if (value < trail.Min(x) || value > trail.Max(x)) return false;
        return x.IsConstant || (x.VariableAt(value) is { } own && AllowsOwn(x.Variable, own));
    }

    /// <summary>The values that x can take, in the order of its variable's.</summary>
    public IEnumerable<long> Values(Affine x) =>
        engine.Budget.Each(trail.Values(x.Variable)).Where(own => AllowsOwn(x.Variable, own)).Select(x.Given);

    public Atom Is(Affine x, long value)
    {
        if (!Allows(x, value)) return Atom.False;
        if (trail.IsFixed(x.Variable)) return Atom.True;
        int variable = x.Variable;
        long own = x.VariableAt(value)!.Value;
        if (Of(variable).TryGetValue(own, out Atom known)) return known;
        if (trail.Size(variable) == 2) return own == trail.Min(variable) ? Atom.AtMost(variable, own) : Atom.AtLeast(variable, own);

        Atom bit = engine.NewBoolean();
        Register(variable, own, bit);
        Tie(bit, x, value);
        return bit;
    }

    /// <summary>Has an atom that exists stand for the value.</summary>
    public void Adopt(Atom bit, Affine x, long value)
    {
        if (!Allows(x, value))
        {
            engine.AddClause(!bit);
            return;
        }
        if (!x.IsConstant && trail.RootLower(bit.Side) >= -1 && trail.RootLower(-bit.Side) >= -1) Register(x.Variable, value, bit);
        Tie(bit, x, value);
    }

    /// <summary>Leaves x only these values, which rise. If the others are too many for a bit each, its bounds leap over them.</summary>
    public void Restrict(Affine x, long[] values)
    {
        engine.AddClause(x.AtLeast(values[0]));
        engine.AddClause(x.AtMost(values[^1]));
        if (trail.Size(x.Variable) - values.Length <= MostStruck)
        {
            foreach (long value in Values(x).Where(value => values.BinarySearch(value) < 0).ToList()) engine.AddClause(!Is(x, value));
            return;
        }
        for (int i = 1; i < values.Length; i++) engine.AddClause(x.AtMost(values[i - 1]), x.AtLeast(values[i]));
    }

    private bool AllowsOwn(int variable, long value) =>
        trail.Allows(variable, value) && !(Of(variable).TryGetValue(value, out Atom bit) && trail.IsFalse(bit));

    private void Register(int variable, long value, Atom bit)
    {
        if (!byVariable.TryGetValue(variable, out Dictionary<long, Atom>? bits)) byVariable[variable] = bits = [];
        bits.TryAdd(value, bit);
        if (bits.Count >= trail.Size(variable)) engine.Brancher.Follow(variable);
        else if (bits.Count == 1) engine.Brancher.Lead(variable);
    }

    private void Tie(Atom bit, Affine x, long value)
    {
        engine.AddClause(!bit, x.AtLeast(value));
        engine.AddClause(!bit, x.AtMost(value));
        engine.AddClause(bit, !x.AtLeast(value), !x.AtMost(value));
    }
}
