using BeeSharp.LocalSearch.State;
using BeeSharp.LocalSearch.Structures;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Moves;

/// <summary>The moves, and which is next. Each gets a share of the work, and most goes to those that gain most for it.</summary>
internal sealed class Repertoire
{
    private const double EvenShare = 0.6, Memory = 0.995;

    private readonly Dice dice;
    private readonly Entry[] entries;
    private Entry current;

    public Repertoire(Network network, Decisions decisions, Problem problem)
    {
        var blocks = new Blocks(network, decisions, problem);
        Chain.Style[] styles =
        [
            new(Chain.Origin.Violation, Length: 1, Trials: 3, Glances: 1),
            new(Chain.Origin.Violation, Length: 4, Trials: 1, Glances: 12),
            new(Chain.Origin.Violation, Length: 3, Trials: 4, Glances: 1),
            new(Chain.Origin.Anywhere, Length: 2, Trials: 1, Glances: 1),
            new(Chain.Origin.Anywhere, Length: 6, Trials: 1, Glances: 16),
            new(Chain.Origin.Cost, Length: 1, Trials: 1, Glances: 1),
            new(Chain.Origin.Cost, Length: 4, Trials: 1, Glances: 2),
            new(Chain.Origin.Cost, Length: 8, Trials: 1, Glances: 16),
            new(Chain.Origin.Cost, Length: 8, Trials: 5, Glances: 1),
            new(Chain.Origin.Block, Length: 1, Trials: 1, Glances: 1),
        ];
        Move[] moves =
        [
            new Shake(network, decisions, isThrifty: false),
            new Shake(network, decisions, isThrifty: true),
            new Leap(network, decisions),
            .. styles.Select(style => new Chain(network, decisions, problem.Cost?.Terms ?? [], blocks, style)),
        ];
        (dice, entries) = (network.Dice, Array.ConvertAll(moves, move => new Entry(move)));
        current = entries[0];
    }

    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>A random move, such that each gets its share of the work.</summary>
    public Move Next()
    {
        double total = double.Epsilon, best = double.PositiveInfinity;
        foreach (Entry entry in entries) total += entry.Merit;
        foreach (Entry entry in entries)
        {
            if (!entry.Move.Applies) continue;
            double wait = entry.Turn * -Math.Log(dice.Fraction()) / (EvenShare / entries.Length + entry.Merit / total);
            if (wait < best) (current, best) = (entry, wait);
        }
        return current.Move;
    }

    /// <summary>Tells how the turn of the last move went.</summary>
    public void Credit(double gain, long ticks)
    {
        current.Gain = Memory * current.Gain + gain;
        current.Ticks = Memory * current.Ticks + ticks;
        current.Turn += (ticks - current.Turn) / 4;
        current.Spent += ticks;
    }

    public sealed class Entry(Move move)
    {
        public Move Move => move;

        public double Gain { get; set; }

        public double Ticks { get; set; } = 1;

        /// <summary>How long its turns take of late.</summary>
        public double Turn { get; set; } = 1;

        public long Spent { get; set; }

        public double Merit => Gain * Gain / (Ticks * Ticks);
    }
}
