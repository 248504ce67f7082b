using BeeSharp.Statements;

namespace BeeSharp.Solving;

/// <summary>
/// What the engines of one search may take for granted, because some best solution meets all of it together. Other solutions may not,
/// so only a search for one solution or the optimum has any.
/// </summary>
internal sealed class Lemmas
{
    private readonly List<Lemma> all = [];

    public bool IsEmpty
    {
        get
        {
            lock (all) return all.Count == 0;
        }
    }

    public void Add(IEnumerable<Lemma> more)
    {
        lock (all) all.AddRange(more);
    }

    /// <summary>Those that a reader has not seen, given how many it has.</summary>
    public List<Lemma> Since(ref int seen)
    {
        lock (all)
        {
            List<Lemma> news = all[seen..];
            seen = all.Count;
            return news;
        }
    }
}

/// <summary>One fact in two languages, either of which may lack the words for it.</summary>
/// <param name="Bound">On a variable of the search's problem.</param>
/// <param name="Condition">Over the model's variables.</param>
internal readonly record struct Lemma(Atom? Bound, BoolExpr? Condition);
