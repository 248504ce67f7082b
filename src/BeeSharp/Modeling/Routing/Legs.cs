using System.Runtime.CompilerServices;

namespace BeeSharp.Modeling;

/// <summary>
/// A number for each leg between two nodes of a tour: a copy of the user's matrix over places. One that depends on only one end of a leg
/// takes linear space. Staying at a node, and going from a depot to a depot, count as 0.
/// </summary>
internal sealed class Legs
{
    private readonly int[]? narrow;
    private readonly long[]? wide;
    private readonly int[] rows, columns;

    private Legs(int[]? narrow, long[]? wide, int[] rows, int[] columns) =>
        (this.narrow, this.wide, this.rows, this.columns) = (narrow, wide, rows, columns);

    /// <summary>The nodes from this one on are depots.</summary>
    public int Stops { get; private init; }

    /// <summary>Holds every leg, but for those that count as 0.</summary>
    public Bounds Bounds { get; private init; }

    /// <summary>Whether each leg depends on one of its ends only, as a demand does.</summary>
    public bool IsOfOneEnd { get; private init; }

    public int Count => rows.Length;

    public long this[int from, int to] => from == to || (from >= Stops && to >= Stops) ? 0 : Between(from, to);

    /// <param name="leg">Asked now, and never about a place and itself.</param>
    /// <param name="places">How many there are.</param>
    /// <param name="leaving">The place at which each node is left.</param>
    /// <param name="entering">The place at which each is entered. They differ where one vehicle's end meets the next one's start.</param>
    /// <param name="stops">See <see cref="Stops"/>.</param>
    /// <exception cref="LimitException">A leg is out of range.</exception>
    public static Legs Of(Func<int, int, long> leg, int places, int[] leaving, int[] entering, int stops)
    {
        var (min, max, nowhere) = (long.MaxValue, long.MinValue, new int[leaving.Length]);
        Legs Made(int[]? narrow, long[]? wide, int[] rows, int[] columns) => new(narrow, wide, rows, columns)
        {
            Stops = stops,
            Bounds = min > max ? default : new(Domain.Checked(min), Domain.Checked(max)),
            IsOfOneEnd = rows == nowhere || columns == nowhere,
        };
        foreach (bool isByOrigin in (bool[])[false, true])
        {
            if (OfOneEnd(leg, places, isByOrigin) is not { } values) continue;
            (min, max) = (values.Min(), values.Max());
            return Made(null, values, isByOrigin ? leaving : nowhere, isByOrigin ? nowhere : entering);
        }

        var (small, large) = ((int[]?)new int[places * places], (long[]?)null);
        for (int from = 0; from < places; from++)
        {
            for (int to = 0; to < places; to++)
            {
                if (from == to) continue;
                long value = leg(from, to);
                (min, max) = (Math.Min(min, value), Math.Max(max, value));
                if (small is not null && value is < int.MinValue or > int.MaxValue)
                    (large, small) = (Array.ConvertAll(small, x => (long)x), null);
                if (small is null) large![from * places + to] = value;
                else small[from * places + to] = (int)value;
            }
        }
        return Made(small, large, Array.ConvertAll(leaving, place => place * places), entering);
    }

    /// <summary>Legs that depend only on the place entered, given by place.</summary>
    public static Legs OfDemands(long[] demands, int[] entering, int stops) => new(null, demands, new int[entering.Length], entering)
    {
        Stops = stops,
        Bounds = new(demands.Min(), demands.Max()),
        IsOfOneEnd = true,
    };

    /// <summary>The same between nodes, none of which is known to be a depot.</summary>
    public static Legs Of(Func<int, int, long> leg, int nodes)
    {
        int[] all = [.. Enumerable.Range(0, nodes)];
        return Of(leg, nodes, all, all, nodes);
    }

    /// <summary>From what <see cref="ToLists"/> gave.</summary>
    public static Legs FromLists(long[][] lists)
    {
        static int[] Narrowed(long[] list) => Array.ConvertAll(list, number => (int)number);
        bool isNarrow = lists[0][4] == 1;
        return new(isNarrow ? Narrowed(lists[3]) : null, isNarrow ? null : lists[3], Narrowed(lists[1]), Narrowed(lists[2]))
        {
            Stops = (int)lists[0][0],
            Bounds = new(lists[0][1], lists[0][2]),
            IsOfOneEnd = lists[0][3] == 1,
        };
    }

    /// <summary>
    /// As a stored model has it. The leg between two nodes is the cell at the sum of the one's row and the other's column.
    /// </summary>
    public long[][] ToLists() =>
    [
        [Stops, Bounds.Min, Bounds.Max, IsOfOneEnd ? 1 : 0, narrow is null ? 0 : 1], [.. rows], [.. columns], wide ?? [.. narrow!],
    ];

    /// <summary>For two different nodes that are not both depots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Between(int from, int to)
    {
        int cell = unchecked(rows[from] + columns[to]);
        return narrow is not null ? narrow[cell] : wide![cell];
    }

    /// <summary>If it <see cref="IsOfOneEnd"/>: what a stop adds to any route that visits it.</summary>
    public long DemandOf(int stop) => Between(stop, stop);

    /// <summary>The same numbers for other nodes, each of which stands for one of these. Only <see cref="Between"/> may be asked.</summary>
    public Legs For(int[] nodes) => new(narrow, wide, Array.ConvertAll(nodes, x => rows[x]), Array.ConvertAll(nodes, x => columns[x]))
    {
        Bounds = Bounds,
        IsOfOneEnd = IsOfOneEnd,
    };

    private static long[]? OfOneEnd(Func<int, int, long> leg, int places, bool isByOrigin)
    {
        var values = new long[places];
        for (int end = 0; end < places && places > 1; end++)
        {
            long Leg(int other) => isByOrigin ? leg(end, other) : leg(other, end);
            values[end] = Leg(end == 0 ? 1 : 0);
            for (int other = 1; other < places; other++)
                if (other != end && Leg(other) != values[end]) return null;
        }
        return values;
    }
}

/// <summary>The <see cref="Expr.Data"/> of an <see cref="Op.Leg"/>: the legs from one node.</summary>
internal sealed record LegsFrom(Legs Legs, int Node)
{
    public IEnumerable<long> Values => Enumerable.Range(0, Legs.Count).Select(to => Legs[Node, to]);

    /// <summary>The leg to a successor, which lies among the nodes.</summary>
    public IntExpr To(IntExpr next) => new(Op.Leg, [next], this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bounds BoundsTo(Domain? next)
    {
        var (min, max) = (long.MaxValue, long.MinValue);
        foreach (var (first, last) in (next ?? Domain.Range(0, Legs.Count - 1)).Ranges)
        {
            for (int to = (int)first; to <= last; to++)
            {
                long leg = Legs[Node, to];
                (min, max) = (Math.Min(min, leg), Math.Max(max, leg));
            }
        }
        return new(min, max);
    }
}
