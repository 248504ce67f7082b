using System.Runtime.CompilerServices;
using BeeSharp.Compiler;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// An assignment, and invariants that keep its defined variables, violations and cost up to date. All state lies in one array of cells,
/// of which the first are the variables, so one trail undoes any move. A variable never leaves its domain.
/// </summary>
internal sealed partial class Network
{
    // A cycle of definitions need not come to rest. After so many updates an invariant only measures.
    private const int MaxUpdates = 24;

    private const int TicksPerUpdate = 6;

    private long[] cells;
    private UpdateQueue agenda = new(0);
    private long pass;
    private bool isFrozen;

    public RandomSource Random { get; }

    public Domain[] Domains { get; }

    public Budget Budget { get; }

    public long Ticks => Budget.Ticks;

    /// <summary>How often invariants in cycles have been updated. Such invariants hand times and loads on along routes.</summary>
    public long CyclicUpdates { get; private set; }

    /// <summary>The cost, without its constant.</summary>
    public long Cost => cells[costCell];

    public long this[int cell] => cells[cell];

    public void Charge(long ticks) => Budget.Charge(ticks);

    public long Min(int variable) => bounds[variable].Min;

    public long Max(int variable) => bounds[variable].Max;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ValueOf(Side side) => side.Given(cells[side.Variable]);

    public long ValueOf(Affine x) => x.At(ValueOf(x.Side));

    public bool Holds(Atom atom) => ValueOf(atom.Side) >= atom.Value;

    public bool Allows(int variable, long value) => Nearest(variable, value, upwards: true) == value;

    /// <summary>The first value of the domain from here in that direction, or else the last one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Nearest(int variable, long value, bool upwards)
    {
        var (min, max, hasHoles) = bounds[variable];
        value = Math.Min(Math.Max(value, min), max);
        return hasHoles ? BeyondHole(Domains[variable].Ranges, value, upwards) : value;
    }

    /// <summary>The value of its variable at which an expression reaches the value, or passes it in that direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Reaching(Affine x, long value, bool upwards)
    {
        long own = x.Scale == 1 ? value - x.Offset : upwards ? x.AtLeast(value).Value : -x.AtMost(value).Value;
        return Nearest(x.Variable, x.Side.Given(own), upwards != x.IsNegated);
    }

    public Proposal Propose(Affine x, long value) => x.IsConstant ? default : new(x.Variable, Reaching(x, value, value > ValueOf(x)));

    /// <summary>Sets a defined variable.</summary>
    public void Follow(int variable, long value)
    {
        if (!isFrozen) Set(variable, value);
    }

    public void Set(int variable, long value)
    {
        long before = cells[variable];
        if (value == before) return;
        Write(variable, value);

        // Magnitudes has seen to it that no total can overflow.
        unchecked
        {
            long change = value - before;
            if (costFactors[variable] != 0) Write(costCell, cells[costCell] + costFactors[variable] * change);
            Dependency[] all = watches[variable];
            Charge(3 + all.Length);
            foreach (ref readonly Dependency watch in all.AsSpan())
            {
                switch (watch.Kind)
                {
                    case DependencyKind.Term:
                        Write(watch.Cell, cells[watch.Cell] + watch.Number * change);
                        break;
                    case DependencyKind.AtLeast or DependencyKind.Below:
                        if (value >= watch.Number == before >= watch.Number) continue;
                        Write(watch.Cell, cells[watch.Cell] + (change > 0 == (watch.Kind == DependencyKind.AtLeast) ? 1 : -1));
                        break;
                    case DependencyKind.Guarded when ValueOf(new Side(watch.Cell)) < watch.Number:
                        continue;
                    case DependencyKind.Notice:
                        watch.Invariant.OnChange(watch.Cell, before, value);
                        continue;
                }
                agenda.Wake(watch.Invariant);
            }
        }
    }

    public void Wake(Invariant invariant) => agenda.Wake(invariant);

    /// <summary>Updates the invariants that are awake, below a level.</summary>
    public void Propagate(int limit = int.MaxValue)
    {
        pass++;
        while (agenda.TakeBelow(limit) is { } invariant)
        {
            Charge(TicksPerUpdate);
            isFrozen = invariant.IsCyclic && CountUpdate(invariant) > MaxUpdates;
            Report(invariant, invariant.Update());
        }
    }

    /// <summary>Records an invariant's violation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(Invariant invariant, double violation)
    {
        double before = BitConverter.Int64BitsToDouble(cells[invariant.Cell]);
        if (violation == before) return;
        Write(invariant.Cell, BitConverter.DoubleToInt64Bits(violation));
        PenaltyRise += invariant.Weight * (violation - before);
    }

    /// <summary>
    /// A guess at the <see cref="Rise"/> that a proposal would bring, from the invariants that read its variable directly.
    /// </summary>
    public double EstimateRise(Proposal proposal)
    {
        long before = cells[proposal.Variable], change = proposal.Value - before;
        double penalty = 0;
        Charge(4 + 2 * watches[proposal.Variable].Length);
        foreach (ref readonly Dependency watch in watches[proposal.Variable].AsSpan())
        {
            long shift = watch.Kind switch
            {
                DependencyKind.Term => watch.Number * change,
                DependencyKind.AtLeast or DependencyKind.Below when proposal.Value >= watch.Number != before >= watch.Number =>
                    change > 0 == (watch.Kind == DependencyKind.AtLeast) ? 1 : -1,
                _ => 0,
            };
            if (shift != 0) penalty += watch.Invariant.Weight * (watch.Invariant.ViolationAfter(shift) - watch.Invariant.Violation);
        }
        return CostWeight * costFactors[proposal.Variable] * change + PenaltyWeight * penalty;
    }

    private int CountUpdate(Invariant invariant)
    {
        CyclicUpdates++;
        invariant.Updates = (pass, invariant.Updates.Pass == pass ? invariant.Updates.Count + 1 : 1);
        return invariant.Updates.Count;
    }

    private static long BeyondHole(ReadOnlySpan<(long Min, long Max)> ranges, long value, bool upwards)
    {
        int low = 0, high = ranges.Length - 1;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (ranges[middle].Max < value) low = middle + 1;
            else high = middle;
        }
        return ranges[low].Min <= value ? value : upwards ? ranges[low].Min : ranges[low - 1].Max;
    }
}
