using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Once one atom holds, the others fail.</summary>
internal sealed class AtMostOnePropagator(Atom[] atoms) : Propagator
{
    public override bool Lifts => false;

    public override bool HasShortReasons => true;

    public override void Watch(Watchers watchers)
    {
        foreach (Atom atom in atoms) watchers.OnTrue(atom, this);
    }

    public override bool Propagate(Trail trail)
    {
        trail.Charge(2L * atoms.Length);
        int chosen = 0;
        while (chosen < atoms.Length && !trail.IsTrue(atoms[chosen])) chosen++;
        if (chosen == atoms.Length) return true;
        for (int i = 0; i < atoms.Length; i++)
            if (i != chosen && !trail.Infer(!atoms[i], this, chosen)) return false;
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason) => reason.Add(atoms[data]);
}
