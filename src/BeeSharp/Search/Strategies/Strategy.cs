using System.Diagnostics;

namespace BeeSharp.Search;

/// <summary>
/// One way of searching. It works for so many units at a time, each about a microsecond, and reads and improves the search's best
/// solution and bound. It builds what it needs in its first turn.
/// </summary>
internal abstract class Strategy(IExchange exchange)
{
    private int solutions, bounds;
    private long checking;
    private double gained, progress;

    public string Name { get; set; } = "";

    /// <summary>Whose guaranteed part of the work its turns count toward.</summary>
    public virtual EngineKind Engine => EngineKind.Incomplete;

    /// <summary>Its claim to the time, before what it has gained is counted; 0 while it has nothing to do.</summary>
    public abstract double Weight { get; }

    /// <summary>About the work that it has still to do before it can search at all.</summary>
    public virtual double Setup => 0;

    /// <summary>Whether its share fades while it gains nothing. A proof may show nothing until it ends.</summary>
    public virtual bool Fades => !IsComplete;

    /// <summary>So much work in vain halves a share that fades, beside what it took to its last gain.</summary>
    public virtual double Patience => Policy.Patience;

    /// <summary>
    /// Turns grow, so that switching costs little and a long run still adapts. They follow its own work alone, so that it takes the same
    /// steps whoever else takes part.
    /// </summary>
    public virtual long LengthOfTurn => (long)(Math.Clamp(Policy.TurnGrowth * Spent, Policy.ShortestTurn, Policy.LongestTurn)
        + Policy.TurnPerCompilation * CompileWork);

    /// <summary>Whether it would settle any search, given time.</summary>
    public virtual bool IsComplete => false;

    /// <summary>Strategies that share an engine take turns in it.</summary>
    public virtual EngineSlot Slot { get; } = new();

    /// <summary>What its last turn took and gave, even if that was cut short.</summary>
    public StrategyStatistics? LastTurn { get; private set; }

    /// <summary>The work of its turns so far.</summary>
    protected long Spent { get; private set; }

    /// <summary>About the work of compiling the model for its engine.</summary>
    protected virtual long CompileWork => Query.Estimate.CompileWork;

    protected Policy Policy => Query.Options.Policy;

    /// <summary>Whether its bounds count as progress.</summary>
    protected virtual bool EarnsByBounds => true;

    protected IExchange Exchange => exchange;

    protected Query Query => exchange.Query;

    public Turn TakeTurn(long work)
    {
        (solutions, bounds, checking, gained, progress) = (0, 0, 0, 0, 0);
        long started = Stopwatch.GetTimestamp(), done = 0;
        try
        {
            done = Run(work);
            done += checking;
            Spent += done;
            return new(done, gained, progress);
        }
        finally
        {
            LastTurn = new(Name, turns: 1, Stopwatch.GetElapsedTime(started), solutions, bounds) { Work = done };
        }
    }

    /// <summary>Works for about so much, and returns how much it was.</summary>
    protected abstract long Run(long work);

    protected void Offer(Candidate candidate)
    {
        long before = exchange.Cost;
        var (isBest, work) = exchange.Offer(candidate, Name);
        checking += work;
        if (!isBest) return;
        solutions++;
        if (before < long.MaxValue) gained += Distance(exchange.Cost, before);
        else Advance(1);
    }

    /// <summary>No solution that beats the best one costs less than this.</summary>
    protected void Prove(long bound)
    {
        long before = exchange.Bound;
        if (!exchange.Prove(bound, Name)) return;
        bounds++;
        if (before > long.MinValue && exchange.HasSolution && EarnsByBounds)
            Advance(Distance(before, exchange.Bound) / Math.Max(Distance(before, exchange.Cost), 1));
    }

    /// <summary>Counts progress: a part of the gap that is closed, the tree that is refuted, or the violation that is gone.</summary>
    protected void Advance(double part) => progress += part;

    /// <summary>There is no further or better solution under the conditions at these positions; by default, all of them.</summary>
    protected void Exhaust(IEnumerable<int>? blamed = null)
    {
        bounds++;
        exchange.Exhaust(Name, blamed);
    }

    /// <summary>Two large costs that differ can be the same double.</summary>
    protected static double Distance(long from, long to) => (double)((Int128)to - from);
}

/// <summary>What one turn took and gave.</summary>
/// <param name="Work">The units that it took.</param>
/// <param name="Gained">By how much it lowered the best cost.</param>
/// <param name="Progress">The part of its way that it has come; 1 for a first solution.</param>
internal readonly record struct Turn(long Work, double Gained, double Progress);

/// <summary>The complete engines, each of which is guaranteed a part of the work, and the rest.</summary>
internal enum EngineKind { Sat, Propagation, Relaxation, Lookahead, Incomplete }
