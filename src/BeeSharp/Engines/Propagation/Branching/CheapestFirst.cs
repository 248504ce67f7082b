using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Gives each term of the cost its least value, starting with the terms that could cost the most.</summary>
internal sealed class CheapestFirst(Trail trail, Addend[] terms) : IBranchingRule
{
    private readonly Side[] sides =
    [
        .. from term in terms
           orderby Math.BigMul(term.Factor, trail.Upper(term.Side) - trail.Lower(term.Side)) descending
           select term.Side,
    ];

    private int done;

    public bool AllowsRestarts => false;

    public void OnBacktrack() => done = 0;

    public Atom? Next()
    {
        for (; done < sides.Length; done++)
        {
            trail.Charge(1);
            if (!trail.IsFixed(sides[done].Variable)) return !new Atom(sides[done], trail.Lower(sides[done]) + 1);
        }
        return null;
    }
}
