using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Cheap propagators reach their fixpoint before a dearer one runs.</summary>
internal enum Priority { Cheap, Costly, Last }

/// <summary>Infers bounds from one constraint, and says why only if a conflict asks.</summary>
internal abstract class Propagator
{
    public int Id { get; set; }

    public bool IsQueued { get; set; }

    public virtual Priority Priority => Priority.Cheap;

    /// <summary>Whether others already enforce its constraint, so that it may be skipped while it finds nothing.</summary>
    public bool IsOptional { get; init; }

    /// <summary>For an optional one: how many wake-ups it skips after a run in vain, and how many of those are left.</summary>
    public (int Length, int Left) Backoff { get; set; }

    /// <summary>Whether its reason for a weaker bound may be weaker too.</summary>
    public virtual bool Lifts => true;

    /// <summary>Whether its reasons are short and quick, and so worth following when a learnt clause is minimised.</summary>
    public virtual bool HasShortReasons => false;

    /// <summary>Says which bounds wake it.</summary>
    public virtual void Watch(Watchers watchers)
    {
    }

    /// <summary>
    /// False on a conflict. Unless it is optional, it must find one where its variables are fixed and break the constraint.
    /// </summary>
    public virtual bool Propagate(Trail trail) => true;

    /// <summary>Adds atoms that held before the inference and imply the atom, which is the one inferred or a weaker one.</summary>
    public abstract void Explain(Atom atom, int data, Reason reason);

    /// <summary>
    /// If the inference is a case of side >= source + weight: adds atoms that held before it and imply that, and returns the weight.
    /// </summary>
    public virtual long? ExplainStep(Side source, int data, Reason reason) => null;

    /// <summary>The least value that x must be shown to reach for the atom, inferred as a lower bound on x, to follow.</summary>
    protected static long Needed(Affine x, Atom atom) => x.IsConstant ? x.Offset + 1 : x.At(atom.Value - 1) + 1;
}
