using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Gates over atoms, and atoms as integers.</summary>
internal sealed class LogicLoader(LcgEngine engine)
{
    public void AddGate(Atom result, Atom[] inputs, bool impliesInputs, bool followsFromInputs)
    {
        if (impliesInputs)
            foreach (Atom input in inputs) engine.AddClause(!result, input);
        if (followsFromInputs) engine.AddClause([result, .. inputs.Select(input => !input)]);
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
}
