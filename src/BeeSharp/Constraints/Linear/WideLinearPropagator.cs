using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>As <see cref="LinearPropagator"/>, in 128 bits and without its short cuts, for sums that a long cannot hold.</summary>
internal sealed class WideLinearPropagator(Atom guard, Addend[] terms, Int128 bound) : Propagator
{
    private const int NoRoom = -1;

    public override bool Lifts => false;

    public override void Watch(Watchers watchers)
    {
        watchers.OnTrue(guard, this);
        foreach (Addend term in terms) watchers.OnMin(Affine.Of(term.Side), this);
    }

    public override bool Propagate(Trail trail)
    {
        trail.Charge(12L * terms.Length);
        Int128 room = bound;
        foreach (var (factor, side) in terms) room -= Math.BigMul(factor, trail.Lower(side));
        if (room < 0) return trail.Infer(!guard, this, NoRoom);
        if (!trail.IsTrue(guard)) return true;
        for (int i = 0; i < terms.Length; i++)
        {
            var (factor, side) = terms[i];
            if (Math.BigMul(factor, trail.Upper(side) - trail.Lower(side)) > room)
                trail.Infer(!new Atom(side, trail.Lower(side) + (long)(room / factor) + 1), this, i);
        }
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        if (data != NoRoom) reason.Add(guard);
        for (int i = 0; i < terms.Length; i++)
            if (i != data) reason.AddMin(Affine.Of(terms[i].Side));
    }
}
