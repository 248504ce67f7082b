using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Collects explanations, and shows a propagator the bounds as they were when it made its inference.</summary>
internal sealed class Reason(Trail trail, List<Propagator> propagators)
{
    private int position;

    /// <summary>Each explanation is appended. Atoms that hold at the root are left out.</summary>
    public List<Atom> Atoms { get; } = [];

    /// <summary>Explains why an event's side reached the value, which is above its old bound and at most the one asked for.</summary>
    public void ExplainEvent(int index, long value)
    {
        ref readonly Event inferred = ref trail[index];
        position = index;
        propagators[inferred.Cause].Explain(new(inferred.Side, value), inferred.Data, this);
    }

    /// <summary>See <see cref="Propagator.ExplainStep"/>.</summary>
    public long? ExplainStep(int index, Side source)
    {
        position = index;
        return propagators[trail[index].Cause].ExplainStep(source, trail[index].Data, this);
    }

    /// <summary>Gives true atoms that cannot all hold.</summary>
    public void ExplainConflict()
    {
        var (atom, cause, data) = trail.Conflict;
        if (propagators[cause].Lifts) atom = atom with { Value = trail.Upper(atom.Side) + 1 };
        position = trail.Count;
        propagators[cause].Explain(atom, data, this);
        Add(!atom);
    }

    public void Add(Atom atom)
    {
        if (!IsFact(atom)) Atoms.Add(atom);
    }

    /// <summary>Adds the lower bound that x had, and returns it.</summary>
    public long AddMin(Affine x)
    {
        long bound = Lower(x.Side);
        Add(new(x.Side, bound));
        return x.At(bound);
    }

    public void Charge(long ticks) => trail.Charge(ticks);

    public bool IsFact(Atom atom) => trail.RootLower(atom.Side) >= atom.Value;

    public long RootLower(Side side) => trail.RootLower(side);

    public long Lower(Side side) => trail.LowerBefore(side, position);

    public long Min(Affine x) => x.At(Lower(x.Side));

    public long Max(Affine x) => -Min(-x);

    public bool IsTrue(Atom atom) => Lower(atom.Side) >= atom.Value;

    public Note Kept(int number) => trail.Kept(number);
}
