using System.Numerics;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>
/// An amount is handed on along each arc of a tour, and grows by at least the leg. A depot is entered with one amount and left with
/// another. It is only ever required, and together with the tour.
/// </summary>
/// <param name="Next">The successor of each node: the stops, and then the depots.</param>
/// <param name="Levels">The amount at each node as it is left.</param>
/// <param name="Ends">The amount at each depot as it is entered; none if the arcs into depots hand nothing on.</param>
/// <param name="Legs">The growth.</param>
internal sealed record TransitNode(IntExpr[] Next, IntExpr[] Levels, IntExpr[] Ends, Legs Legs) : GlobalNode
{
    /// <summary>Whether it grows by just the leg.</summary>
    public bool IsExact { get; init; }

    /// <summary>The amount at a stop that is left out, if that is to be a certain one.</summary>
    public long? Absent { get; init; }

    /// <summary>With breaks: the vehicle that leaves each node, or -1.</summary>
    public IntExpr[] Drivers { get; init; } = [];

    /// <summary>With breaks: when each vehicle's starts. The leg during which that is takes longer by the break's length.</summary>
    public IntExpr[] BreakStarts { get; init; } = [];

    /// <summary>0 for a vehicle that has none.</summary>
    public long[] BreakLengths { get; init; } = [];

    public override double ExpansionSize => (double)Next.Length * Next.Length * (Drivers is [] ? 1 : 4);

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) =>
        this with { Next = map(Next), Levels = map(Levels), Ends = map(Ends), Drivers = map(Drivers), BreakStarts = map(BreakStarts) };

    public override bool Holds(Valuation values)
    {
        BigInteger[] next = values[Next];
        return Enumerable.Range(0, Next.Length).All(from => next[from] < 0 || next[from] >= Next.Length || Holds(from, (int)next[from]));

        bool Holds(int from, int to)
        {
            BigInteger before = values[Levels[from]];
            if (from == to && to < Legs.Stops) return Absent is null || before == Absent;
            if (Entering(to) is not { } entering) return true;
            BigInteger after = values[entering], least = before + Legs[from, to];
            if (Drivers is not [] && (int)values[Drivers[from]] is >= 0 and var driver && values[BreakStarts[driver]] is var start
                && before <= start && start < after) least = BigInteger.Max(least, start) + BreakLengths[driver];
            return IsExact ? after == least : after >= least;
        }
    }

    protected override BoolExpr Expand()
    {
        IEnumerable<int> nodes = Enumerable.Range(0, Next.Length);
        (IntExpr Start, IntExpr Length)[] breaks = Array.ConvertAll(Drivers, driver =>
            (Element(BreakStarts.Prepend(0), driver + 1), Element(BreakLengths.Prepend(0), driver + 1)));
        return All(nodes.SelectMany(_ => nodes, (to, from) => Arc(from, to) is { } rule ? (Next[from] == to).Implies(rule) : null)
            .OfType<BoolExpr>());

        BoolExpr? Arc(int from, int to)
        {
            if (from == to && to < Legs.Stops) return Absent is { } value ? Levels[from] == value : null;
            if (Entering(to) is not { } after) return null;
            IntExpr before = Levels[from], least = Legs[from, to] == 0 ? before : before + Legs[from, to];
            if (breaks is []) return IsExact ? after == least : after >= least;
            var (start, length) = breaks[from];
            return after >= least & (before > start | start >= after | (after >= least + length & after >= start + length));
        }
    }

    private IntExpr? Entering(int node) => node < Legs.Stops ? Levels[node] : Ends.ElementAtOrDefault(node - Legs.Stops);
}
