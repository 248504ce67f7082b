using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>
/// What each value of a sum costs, in equal steps from its least. The cost comes from variables that depend on nothing else: slacks, or a
/// count with the penalties that are looked up by it.
/// </summary>
internal sealed class CostTable
{
    public const long Forbidden = 1L << 50;

    private readonly Slack[] slacks;
    private readonly Lookup lookup;
    private readonly long low, high, step;
    private readonly long[] costs;

    /// <summary>After so many steps, the steps times their size, the slacks and the lookup must add up to between low and high.</summary>
    public CostTable(long low, long high, long step, int mostSteps, Slack[] slacks, Lookup lookup, Budget budget)
    {
        (this.low, this.high, this.step, this.lookup) = (low, high, step, lookup);
        this.slacks = [.. slacks.OrderBy(slack => Math.Abs(slack.Cost))];
        budget.Spend(8L * mostSteps);
        long[] all = [.. budget.Each(Enumerable.Range(0, mostSteps + 1), 4 + lookup.Rows.Length).Select(steps => Cheapest(steps).Cost)];
        (Least, Most) = (Array.FindIndex(all, cost => cost < Forbidden), Array.FindLastIndex(all, cost => cost < Forbidden));
        costs = Least < 0 ? [] : all[Least..(Most + 1)];
        long[] rises = [0, .. costs.Zip(costs.Skip(1), (cost, next) => next - cost)];
        Slopes = (Least > 0 ? -Forbidden : rises.Min(), Most < mostSteps ? Forbidden : rises.Max());
        IsFlat = Array.TrueForAll(costs, cost => cost == costs[0] || cost == Forbidden);
    }

    /// <summary>The fewest steps that are allowed, or -1 if no number is.</summary>
    public int Least { get; }

    public int Most { get; }

    /// <summary>The least and the most that a further step costs, widened to 0.</summary>
    public (long Least, long Most) Slopes { get; }

    /// <summary>Whether all that is allowed costs the same.</summary>
    public bool IsFlat { get; }

    public long this[int steps] => steps < Least || steps > Most ? Forbidden : costs[steps - Least];

    /// <summary>How far it is from being allowed.</summary>
    public int Violation(int steps)
    {
        if (steps < Least) return Least - steps;
        if (steps > Most) return steps - Most;
        return costs[steps - Least] == Forbidden ? 1 : 0;
    }

    /// <summary>Gives its own variables their cheapest values.</summary>
    public void Complete(int steps, long[] values)
    {
        var (added, _, own) = lookup.Rows[Cheapest(steps).Row];
        for (int i = 0; i < own.Length; i++) values[lookup.Variables[i]] = own[i];
        CostOfSlacks(step * steps + added, values);
    }

    private (int Row, long Cost) Cheapest(int steps)
    {
        var (best, least) = (0, Forbidden);
        for (int row = 0; row < lookup.Rows.Length; row++)
        {
            long cost = CostOfSlacks(step * steps + lookup.Rows[row].Added, null);
            if (cost < Forbidden && cost + lookup.Rows[row].Cost < least) (best, least) = (row, cost + lookup.Rows[row].Cost);
        }
        return (best, least);
    }

    // Each starts at its cheapest end, and those that cost least make up what is missing.
    private long CostOfSlacks(long total, long[]? values)
    {
        foreach (Slack slack in slacks) total += slack.Side.Given(slack.Best);
        long missing = Math.Clamp(total, low, high) - total, cost = 0;
        foreach (Slack slack in slacks)
        {
            long value = Math.Clamp(slack.Best + slack.Side.Given(missing), slack.Domain.Min, slack.Domain.Max);
            if (!slack.Domain.Contains(value)) return Forbidden;
            (missing, cost) = (missing - slack.Side.Given(value - slack.Best), cost + slack.Cost * value);
            if (values is not null) values[slack.Side.Variable] = value;
        }
        return missing == 0 ? cost : Forbidden;
    }

    /// <summary>A side that is added to the sum, and occurs nowhere else. The cost is for each unit of its variable.</summary>
    public readonly record struct Slack(Side Side, Domain Domain, long Cost)
    {
        public long Best => Cost < 0 ? Domain.Max : Domain.Min;
    }

    /// <summary>The solutions over some variables, with what each adds to the sum and to the cost.</summary>
    public sealed record Lookup(int[] Variables, (long Added, long Cost, long[] Values)[] Rows)
    {
        public static Lookup None { get; } = new([], [(0, 0, [])]);
    }
}
