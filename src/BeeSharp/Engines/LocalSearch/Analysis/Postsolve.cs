using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Booleans that the search does without. They get their values only when a solution is handed out.</summary>
internal sealed class Postsolve
{
    /// <summary>These fail, unless they are implied.</summary>
    public List<Atom> Dropped { get; } = [];

    /// <summary>The guard of each holds if its sum does.</summary>
    public List<LinearStatement> Guarded { get; } = [];

    public List<(Atom If, Atom Then)> Implied { get; } = [];

    public void Complete(long[] values, Domain[] domains)
    {
        foreach (Atom atom in Dropped) Make(!atom);
        foreach (LinearStatement sum in Guarded)
        {
            long total = sum.Terms.Sum(term => term.SignedFactor * values[term.Variable]);
            Make(sum.Guard ^ (total < sum.Low || total > sum.High));
        }
        foreach (var (condition, atom) in Implied)
            if (condition.HoldsIn(values)) Make(atom);

        void Make(Atom atom) => values[atom.Variable] = atom.IsUpper ? domains[atom.Variable].Min : domains[atom.Variable].Max;
    }
}
