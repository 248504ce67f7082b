using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Lp;

/// <summary>Flows to one sink after another. Each sink then joins the sources, so the flow can stay (Hao and Orlin 1994).</summary>
internal sealed class FlowGraph(int size)
{
    // Wide paths go first, so that a sink that has enough never tries the many narrow ones.
    private const double Tolerance = 1e-6, Wide = 1e-3;
    private const int None = -1;

    // An arc and its reverse differ in the lowest bit. Next is another arc into the same node.
    private readonly List<(int From, int Next, double Room)> arcs = [];
    private readonly int[] firstInto = new int[size];
    private readonly bool[] isSource = new bool[size];

    // The nodes that can reach the sink, nearest first, and for each the arc that leads there.
    private readonly List<int> reached = [];
    private readonly Dictionary<int, int> onward = [];

    /// <summary>Since it was cleared.</summary>
    public long Work { get; private set; }

    public void Clear(int source)
    {
        arcs.Clear();
        Array.Fill(firstInto, None);
        Array.Clear(isSource);
        (isSource[source], Work) = (true, 0);
    }

    public void Add(int from, int to, double capacity)
    {
        if (capacity < Tolerance) return;
        Link(from, to, capacity);
        Link(to, from, 0);
    }

    /// <summary>Null if the demand can flow to the sink. Else the least set round it that lets in less, which joins the sources.</summary>
    public HashSet<int>? StarvedSet(int sink, double demand)
    {
        if (isSource[sink] || demand < Tolerance) return null;
        foreach (double room in (ReadOnlySpan<double>)[Wide, Tolerance])
            while (demand >= Tolerance && NearestSource(sink, room) is { } source) demand -= Send(source, sink);
        isSource[sink] = true;
        if (demand < Tolerance) return null;
        foreach (int node in reached) isSource[node] = true;
        return [.. reached];
    }

    private void Link(int from, int to, double room)
    {
        arcs.Add((from, firstInto[to], room));
        firstInto[to] = arcs.Count - 1;
        Work += 5;
    }

    private int? NearestSource(int sink, double leastRoom)
    {
        foreach (int node in reached) onward.Remove(node);
        reached.Clear();
        reached.Add(sink);
        onward[sink] = None;
        for (int next = 0; next < reached.Count; next++)
        {
            if (isSource[reached[next]]) return reached[next];
            for (int arc = firstInto[reached[next]]; arc != None; arc = arcs[arc].Next, Work += 8)
                if (arcs[arc].Room >= leastRoom && onward.TryAdd(arcs[arc].From, arc)) reached.Add(arcs[arc].From);
        }
        return null;
    }

    private double Send(int source, int sink)
    {
        Span<(int From, int Next, double Room)> all = CollectionsMarshal.AsSpan(arcs);
        double amount = double.MaxValue;
        for (int node = source; node != sink; node = all[onward[node] ^ 1].From) amount = Math.Min(amount, all[onward[node]].Room);
        for (int node = source; node != sink; node = all[onward[node] ^ 1].From)
        {
            all[onward[node]].Room -= amount;
            all[onward[node] ^ 1].Room += amount;
        }
        return amount;
    }
}
