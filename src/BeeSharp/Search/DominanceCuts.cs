using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// What the engines of one search may take for granted, because some best solution meets all of it together. Other solutions may not,
/// so only a search for one solution or the optimum has any.
/// </summary>
internal sealed class DominanceCuts
{
    private readonly List<DominanceCut> all = [];

    public bool IsEmpty
    {
        get
        {
            lock (all) return all.Count == 0;
        }
    }

    public void Add(IEnumerable<DominanceCut> more)
    {
        lock (all) all.AddRange(more);
    }

    /// <summary>Those that a reader has not seen, given how many it has.</summary>
    public List<DominanceCut> Since(ref int seen)
    {
        lock (all)
        {
            List<DominanceCut> news = all[seen..];
            seen = all.Count;
            return news;
        }
    }
}

/// <summary>One fact in two languages, either of which may lack the words for it.</summary>
/// <param name="Bound">On a variable of the search's problem.</param>
/// <param name="Condition">Over the model's variables.</param>
internal readonly record struct DominanceCut(Atom? Bound, BoolExpr? Condition);
