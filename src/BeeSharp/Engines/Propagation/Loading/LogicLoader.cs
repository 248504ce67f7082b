using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Gates, parities and choices among atoms.</summary>
internal sealed class LogicLoader(LcgEngine engine)
{
    private const int MaxPairwise = 5, MaxParity = 4;

    public void AddGate(Atom result, Atom[] inputs, bool impliesInputs, bool followsFromInputs)
    {
        if (impliesInputs)
            foreach (Atom input in inputs) engine.AddClause(!result, input);
        if (followsFromInputs) engine.AddClause([result, .. inputs.Select(input => !input)]);
    }

    public void AddChoice(Atom[] atoms, bool isExact)
    {
        atoms = Array.FindAll(atoms, atom => !engine.Trail.IsFalse(atom));
        if (isExact) engine.AddClause(atoms);
        if (atoms.Length > MaxPairwise)
        {
            engine.Add(new AtMostOnePropagator(atoms), atoms.Length);
            return;
        }
        for (int j = 0; j < atoms.Length; j++)
            for (int i = 0; i < j; i++) engine.AddClause(!atoms[i], !atoms[j]);
    }

    // A long parity is cut into pieces, since its clauses double with each atom.
    public void AddOdd(Atom[] atoms)
    {
        var rest = new Queue<Atom>(atoms);
        while (rest.Count > MaxParity)
        {
            Atom piece = engine.NewBoolean();
            AddShortOdd([!piece, rest.Dequeue(), rest.Dequeue(), rest.Dequeue()]);
            rest.Enqueue(piece);
        }
        AddShortOdd([.. rest]);
    }

    /// <summary>1 if the atom holds, else 0.</summary>
    public Affine AsInteger(Atom atom)
    {
        Trail trail = engine.Trail;
        if (trail.IsTrue(atom) || trail.IsFalse(atom)) return Affine.Constant(trail.IsTrue(atom) ? 1 : 0);
        if (trail.Upper(atom.Side) - trail.Lower(atom.Side) > 1 || Math.Abs(atom.Value) > Affine.MaxOffset / 2)
        {
            Atom copy = engine.NewBoolean();
            AddGate(copy, [atom], impliesInputs: true, followsFromInputs: true);
            atom = copy;
        }
        return new(atom.Side, 1, 1 - atom.Value);
    }

    private void AddShortOdd(ReadOnlySpan<Atom> atoms)
    {
        Span<Atom> clause = stackalloc Atom[atoms.Length];
        for (int row = 0; row < 1 << atoms.Length; row++)
        {
            for (int i = 0; i < atoms.Length; i++) clause[i] = atoms[i] ^ (row >> i & 1) == 1;
            if (int.PopCount(row) % 2 == 0) engine.AddClause(clause);
        }
    }
}
