using BeeSharp.Compiler;
using BeeSharp.Search;

namespace BeeSharp.Kinds;

// 2-opt, or-opt, or-3opt and the exchange of two stretches; and taking optional nodes in and out.
internal sealed partial class TourMoves
{
    private const int ShortStretch = 8;

    /// <summary>Makes one node follow another, or at least brings them together. Returns as <see cref="MoveAtRandom"/> does.</summary>
    private double Join(int from, int to, double allowance)
    {
        Reorder();
        Net.Charge(16);
        if (from == to || position[from] == Absent || position[to] == Absent)
        {
            if (nodesAreOptional) ChangeVisits(from, to);
            return 0;
        }

        int at = position[from], gap = Ahead(at, to);
        if (gap == 1) return 0;
        int rest = length - gap, taken = Stretch(rest), given = Stretch(gap - 1);

        // Turning a long stretch round upsets all its times and loads.
        return (handsOn && gap > ShortStretch ? 2 + Random.Below(6) : Random.Below(8)) switch
        {
            0 => Reverse(at, gap, allowance),
            1 => Reverse(Back(at, 1), gap, allowance),
            2 => Exchange(at, gap - 1, gap - 1, gap - 1 + taken, flipsLater: false, allowance),
            3 => Exchange(at, gap - given, gap - given, gap, flipsLater: true, allowance),
            4 => Exchange(Back(at, taken), taken, taken, taken + gap - 1, flipsLater: false, allowance),
            5 => Exchange(at, gap - 1, gap - 1, Math.Max(gap, Ahead(at, Near(order[at + gap - 1])) - 1), flipsLater: false, allowance),
            _ => Exchange(at, given, gap - 1, gap - 1 + taken, flipsLater: false, allowance),
        };
    }

    private int Stretch(int most) => (int)Random.Stride(Math.Min(most, ShortStretch));

    private int Back(int at, int steps) => at >= steps ? at - steps : at - steps + length;

    /// <summary>How many steps lead from a position to a node.</summary>
    private int Ahead(int at, int node) => position[node] == Absent ? 0 : Back(position[node], at);

    /// <summary>Reverses so many nodes after a position.</summary>
    private double Reverse(int at, int count, double allowance)
    {
        ReadOnlySpan<int> nodes = order.AsSpan(at);
        if (arcs is not null)
        {
            double rise = Swing(nodes[0], nodes[1], nodes[count]) + Cost(nodes[1], nodes[count + 1]) - Cost(nodes[count], nodes[count + 1]);
            rise += Turning(nodes[1..(count + 1)]);
            if (rise > allowance) return rise;
        }
        Link(nodes[0], nodes[count]);
        Turn(nodes[1..(count + 1)]);
        Link(nodes[1], nodes[count + 1]);
        return 0;
    }

    /// <summary>Counting from a position, the nodes 1..a change places with b+1..c. Those between, if any, stay.</summary>
    private double Exchange(int at, int a, int b, int c, bool flipsLater, double allowance)
    {
        ReadOnlySpan<int> nodes = order.AsSpan(at);
        var (head, tail) = flipsLater ? (nodes[c], nodes[b + 1]) : (nodes[b + 1], nodes[c]);
        int afterTail = a == b ? nodes[1] : nodes[a + 1];
        if (arcs is not null)
        {
            double rise = Swing(nodes[0], nodes[1], head) + Swing(nodes[a], nodes[a + 1], nodes[c + 1]);
            rise += Cost(tail, afterTail) - Cost(nodes[c], nodes[c + 1]);
            if (a < b) rise += Swing(nodes[b], nodes[b + 1], nodes[1]);
            if (flipsLater) rise += Turning(nodes[(b + 1)..(c + 1)]);
            if (rise > allowance) return rise;
        }
        Link(nodes[0], head);
        if (flipsLater) Turn(nodes[(b + 1)..(c + 1)]);
        Link(tail, afterTail);
        if (a < b) Link(nodes[b], nodes[1]);
        Link(nodes[a], nodes[c + 1]);
        return 0;
    }

    private double Cost(int from, int to) => arcs![from, to];

    private double Swing(int from, int before, int after) => Cost(from, after) - Cost(from, before);

    private double Turning(ReadOnlySpan<int> stretch)
    {
        if (arcs!.IsSymmetric) return 0;
        double rise = 0;
        for (int i = 1; i < stretch.Length; i++) rise += Cost(stretch[i], stretch[i - 1]) - Cost(stretch[i - 1], stretch[i]);
        Net.Charge(2L * stretch.Length);
        return rise;
    }

    private void Turn(ReadOnlySpan<int> stretch)
    {
        for (int i = 1; i < stretch.Length; i++) Link(stretch[i], stretch[i - 1]);
    }

    private void ChangeVisits(int from, int to)
    {
        if (from == to)
        {
            if (position[from] == Absent) return;
            Link(order[Back(position[from], 1)], order[position[from] + 1]);
            Link(from, from);
        }
        else if (length == 0)
        {
            Link(from, to);
            Link(to, from);
        }
        else if (position[from] != Absent) Insert(to, position[from]);
        else Insert(from, position[to] == Absent ? Random.Below(length) : Back(position[to], 1));
    }

    // Now and then the new node takes the place of the next one.
    private void Insert(int node, int at)
    {
        int after = order[at + 1];
        bool replaces = Random.OneIn(3);
        Link(order[at], node);
        Link(node, replaces ? order[at + 2] : after);
        if (replaces) Link(after, after);
    }
}
