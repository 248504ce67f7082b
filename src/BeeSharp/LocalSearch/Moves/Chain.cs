using BeeSharp.LocalSearch.State;
using BeeSharp.LocalSearch.Structures;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Moves;

/// <summary>
/// An ejection chain: a first step, and then steps that each mend what the earlier ones broke or made dearer, until the whole is good
/// enough to keep. No variable changes twice. Swaps within a count, shifts between two rows and cycles in a 0/1 matrix all arise so.
/// </summary>
internal sealed class Chain(Network network, Decisions decisions, Addend[] cost, Blocks blocks, Chain.Style style)
    : Move(network, decisions)
{
    public enum Origin
    {
        Anywhere,
        Violation,
        Cost,
        Block,
    }

    public override bool Applies => style.Origin switch
    {
        Origin.Violation => Net.Violated.Length > 0,
        Origin.Cost => Net.CostWeight > 0,
        Origin.Block => blocks.AreKnown,
        _ => true,
    };

    public override double Make(double allowance)
    {
        if (style.Origin == Origin.Anywhere) Decisions.Shake(double.PositiveInfinity);
        else if (style.Origin == Origin.Cost) Decisions.Grant(Saving());
        else if (style.Origin == Origin.Block) blocks.Swap();
        else Mend(new(Net.Violated[Net.Dice.Below(Net.Violated.Length)], default));
        Net.Settle();
        for (int step = 1; step < style.Length && Net.Rise > allowance; step++)
        {
            int before = Net.Trail.Length;
            Mend(FreshHarm());
            Net.Settle();
            if (Net.Trail.Length == before) break;
        }
        return 0;
    }

    private Wish Saving()
    {
        Wish wish = Net.Shift(cost, -Domain.Limit);
        long distance = wish.Value - Net[wish.Variable];
        if (distance == 0) return default;
        return wish with { Value = Net[wish.Variable] + Math.Sign(distance) * Net.Dice.Stride(Math.Abs(distance)) };
    }

    /// <summary>A random rule that this move has made worse, or else the term of the cost that it has raised most.</summary>
    private Harm FreshHarm()
    {
        var (harm, broken, dearest) = (default(Harm), 0, 0.0);
        Net.Charge(Net.Trail.Length);
        foreach (var (cell, _) in Net.Trail)
        {
            if (cell >= Net.Domains.Length)
            {
                // Doubles that are not negative compare as their bits do.
                if (Net.RuleAt(cell) is { } rule && Net[cell] > Net.Kept(cell) && Net.Dice.OneIn(++broken)) harm = new(rule, default);
                continue;
            }
            double rise = Net.CostWeight * Net.CostFactor(cell) * (Net[cell] - Net.Kept(cell));
            if (broken > 0 || rise <= dearest || Net.DefinerOf(cell) is null) continue;
            (harm, dearest) = (new(null, new(cell, Net.Kept(cell))), rise);
        }
        return harm;
    }

    private Wish Remedy(Harm harm) =>
        harm.Broken?.Remedy() ?? (!harm.Dearer.IsNone ? harm.Dearer : Net.CostWeight > 0 ? Saving() : default);

    // Of several remedies, picked by a glance, takes the one that turns out best.
    private void Mend(Harm harm)
    {
        var (best, least) = (Net.Dice.State, double.PositiveInfinity);
        for (int trial = 0; trial < style.Trials && style.Trials > 1; trial++)
        {
            var (mark, state) = (Net.Here, Net.Dice.State);
            Decisions.Grant(Likeliest(harm));
            Net.Settle();
            if (Net.Trail.Length > mark.Length && Net.Rise < least) (best, least) = (state, Net.Rise);
            Net.Undo(mark);
        }

        // The dice are wound back to make that step again.
        ulong onward = Net.Dice.State;
        Net.Dice.State = best;
        Decisions.Grant(Likeliest(harm));
        if (style.Trials > 1) Net.Dice.State = onward;
    }

    private Wish Likeliest(Harm harm)
    {
        var (best, least) = (default(Wish), double.PositiveInfinity);
        for (int glance = 0; glance < style.Glances; glance++)
        {
            Wish wish = Decisions.Trace(Remedy(harm));
            Net.Charge(6);
            if (wish.IsNone || (Net.HasMoved(wish.Variable) && wish.Value == Net.Kept(wish.Variable))) continue;
            double rise = style.Glances == 1 ? 0 : Net.Glance(wish);
            if (rise < least) (best, least) = (wish, rise);
        }
        return best;
    }

    /// <summary>Where it starts, how many steps it may take, and among how many remedies it chooses by trial and by glance.</summary>
    public sealed record Style(Origin Origin, int Length, int Trials, int Glances);

    private readonly record struct Harm(Rule? Broken, Wish Dearer);
}
