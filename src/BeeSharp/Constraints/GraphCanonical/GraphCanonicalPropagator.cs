using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Infers what the minimality check finds. To explain that, it runs the check again on the bounds as they were.</summary>
internal sealed class GraphCanonicalPropagator(Affine[] cells, MinimalityCheck check) : Propagator
{
    public override Priority Priority => Priority.Last;

    public override void Watch(Watchers watchers)
    {
        foreach (Affine cell in cells) watchers.OnBounds(cell, this);
    }

    public override bool Propagate(Trail trail)
    {
        while (Find(trail.Min))
            if (!trail.Infer(AtomOf(check.Conclusion), this, 0)) return false;
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        Find(reason.Min);
        foreach (CellBound premise in check.Premises) reason.Add(AtomOf(premise));
    }

    private bool Find(Func<Affine, long> min)
    {
        for (int i = 0; i < cells.Length; i++) (check.Low[i], check.High[i]) = (min(cells[i]), -min(-cells[i]));
        return check.Find();
    }

    private Atom AtomOf(CellBound bound) => bound.IsUpper ? cells[bound.Cell].AtMost(bound.Value) : cells[bound.Cell].AtLeast(bound.Value);
}
