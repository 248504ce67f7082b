using System.Diagnostics;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving;

/// <summary>
/// One way of searching. It works for so many units at a time, each about a microsecond, and reads and improves the search's best
/// solution and bound. It builds what it needs in its first turn.
/// </summary>
internal abstract class Strategy(Search search)
{
    private int solutions, bounds;
    private double gained, closed;

    public string Name { get; set; } = "";

    /// <summary>Its claim to the time, before what it has gained is counted; 0 while it has nothing to do.</summary>
    public abstract double Share { get; }

    /// <summary>About the work that it has still to do before it can search at all.</summary>
    public virtual double Setup => 0;

    /// <summary>The part of its share that it keeps however long it gains nothing. One that may yet finish a proof keeps all.</summary>
    public virtual double Persistence => 1;

    /// <summary>Whether it takes every turn for as long as it has a share. Such turns earn the others nothing.</summary>
    public virtual bool GoesFirst => false;

    /// <summary>Whether it would settle any search, given time.</summary>
    public virtual bool IsComplete => false;

    /// <summary>Strategies that share a session take turns in it.</summary>
    public virtual Place Place { get; } = new();

    /// <summary>How much its bounds count as gains.</summary>
    protected virtual double WorthOfBounds => 1;

    protected Search Search => search;

    public Turn TakeTurn(long work)
    {
        (solutions, bounds, gained, closed) = (0, 0, 0, 0);
        long started = Stopwatch.GetTimestamp();
        try
        {
            return new(Run(work) + solutions * search.Outlook.CompileWork / 10, gained, closed);
        }
        finally
        {
            search.Workshop.Tallies.Add(new(Name, turns: 1, Stopwatch.GetElapsedTime(started), solutions, bounds));
        }
    }

    /// <summary>Works for about so much, and returns how much it was.</summary>
    protected abstract long Run(long work);

    protected void Offer(Candidate candidate)
    {
        long before = search.Cost;
        if (!search.Offer(candidate, Name)) return;
        solutions++;
        if (before < long.MaxValue) gained += Distance(search.Cost, before);
        else closed = 1;
    }

    /// <summary>No solution that beats the best one costs less than this.</summary>
    protected void Prove(long bound)
    {
        long before = search.Bound;
        if (!search.Prove(bound, Name)) return;
        bounds++;
        if (before > long.MinValue && search.HasSolution)
            closed += WorthOfBounds * Distance(before, search.Bound) / Math.Max(Distance(before, search.Cost), 1);
    }

    /// <summary>There is no further or better solution under the conditions at these positions; by default, all of them.</summary>
    protected void Exhaust(IEnumerable<int>? blamed = null)
    {
        bounds++;
        search.Exhaust(Name, blamed);
    }

    /// <summary>Two large costs that differ can be the same double.</summary>
    protected static double Distance(long from, long to) => (double)((Int128)to - from);
}

/// <summary>What one turn took and gave.</summary>
/// <param name="Work">The units that it took.</param>
/// <param name="Gained">By how much it lowered the best cost.</param>
/// <param name="Closed">The part of the gap that its bounds closed; 1 for a first solution.</param>
internal readonly record struct Turn(long Work, double Gained, double Closed);

/// <summary>Something that only one strategy can use at a time.</summary>
internal sealed class Place
{
    public bool IsBusy { get; set; }

    /// <summary>Set if it has turned out too large. Its strategies get no more turns.</summary>
    public LimitException? Failure { get; set; }
}
