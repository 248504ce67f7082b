using System.Runtime.InteropServices;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// The routes of a fleet as linked lists, with their dimensions. A stop may be on no route. Whoever changes a route must then
/// <see cref="Refresh"/> it. All changes since <see cref="Keep"/> can be undone.
/// </summary>
internal sealed class RoutePlan
{
    private readonly Fleet fleet;
    private readonly Budget budget;
    private readonly int[] next, previous, routeOf, sizes, faults, nodes;
    private readonly bool[] isPassed;
    private readonly bool hasRules;

    // What each node and route was before its first change.
    private readonly List<(int Node, int Next, int Previous, int Route)> nodeLog = [];
    private readonly List<(int Route, int Size)> routeLog = [];
    private readonly bool[] isNodeLogged, isRouteLogged;

    /// <summary>At first all routes are empty.</summary>
    public RoutePlan(Fleet fleet, Dimension[] dimensions, Budget budget)
    {
        int count = fleet.InTour.Length;
        (this.fleet, Dimensions, this.budget) = (fleet, dimensions, budget);
        (next, previous, routeOf, nodes) = (new int[count], new int[count], new int[count], new int[count]);
        (isPassed, isNodeLogged, isRouteLogged) = (new bool[count], new bool[count], new bool[fleet.Vehicles]);
        (sizes, faults) = (new int[fleet.Vehicles], new int[fleet.Vehicles]);
        (ChangedNodes, ChangedRoutes, Out) = (new(count), new(fleet.Vehicles), new(count));
        (nodeLog.Capacity, routeLog.Capacity) = (count, fleet.Vehicles);
        hasRules = fleet.HasForbiddenArcs || fleet.Partner.Any(other => other != Fleet.None) || fleet.Visitors.Any(own => own is not null);
        Array.Fill(faults, Fleet.None);
        Clear();
    }

    public Dimension[] Dimensions { get; }

    /// <summary>The nodes whose successor or route has changed since their reader last cleared this.</summary>
    public IndexSet ChangedNodes { get; }

    public IndexSet ChangedRoutes { get; }

    /// <summary>The stops that must be visited, and are on no route.</summary>
    public IndexSet Out { get; }

    /// <summary>How many routes break a rule.</summary>
    public int Broken { get; private set; }

    /// <summary>The routes that have changed since <see cref="Keep"/>.</summary>
    public ReadOnlySpan<(int Route, int Size)> Touched => CollectionsMarshal.AsSpan(routeLog);

    public int Next(int node) => next[node];

    public int Previous(int node) => previous[node];

    /// <summary><see cref="Fleet.None"/> for a stop that is on no route.</summary>
    public int RouteOf(int node) => routeOf[node];

    /// <summary>The number of its stops.</summary>
    public int SizeOf(int route) => sizes[route];

    /// <summary>The first node at which the route breaks a rule, or <see cref="Fleet.None"/>.</summary>
    public int FaultOf(int route) => faults[route];

    /// <summary>Empties all routes, and keeps that.</summary>
    public void Clear()
    {
        for (int node = 0; node < fleet.Nodes; node++) routeOf[node] = Fleet.None;
        foreach (int stop in fleet.Stops) Assign(stop, Fleet.None);
        for (int route = 0; route < fleet.Vehicles; route++)
        {
            (routeOf[fleet.Starts[route]], routeOf[fleet.EndOf(route)], sizes[route]) = (route, route, 0);
            Link(fleet.Starts[route], fleet.EndOf(route));
            Refresh(route);
        }
        Keep();
    }

    public void Insert(int stop, int after)
    {
        int before = next[after];
        Assign(stop, routeOf[after]);
        Link(after, stop);
        Link(stop, before);
    }

    public void Remove(int stop)
    {
        Link(previous[stop], next[stop]);
        Assign(stop, Fleet.None);
    }

    /// <summary>Turns round the stops from one to another, which comes later on the same route.</summary>
    public void Reverse(int first, int last)
    {
        int before = previous[first], after = next[last];
        Touch(routeOf[first]);
        for (int node = first, following = after, upcoming; following != last; (following, node) = (node, upcoming))
        {
            upcoming = next[node];
            Link(node, following);
        }
        Link(before, last);
    }

    /// <summary>Has two routes exchange all that follows a node of each.</summary>
    public void ExchangeTails(int a, int b)
    {
        var (tailOfA, tailOfB, endOfA, endOfB) = (next[a], next[b], fleet.EndOf(routeOf[a]), fleet.EndOf(routeOf[b]));
        Append(a, tailOfB, endOfA);
        Append(b, tailOfA, endOfB);
    }

    /// <summary>Works out the route's dimensions, and whether it breaks a rule.</summary>
    public void Refresh(int route)
    {
        Touch(route);
        int fault = sizes[route] > 0 || fleet.Allows(fleet.Starts[route], fleet.EndOf(route)) ? Fleet.None : fleet.EndOf(route);
        if (hasRules || Dimensions.Length > 0)
        {
            ReadOnlySpan<int> all = NodesOf(route);
            budget.Charge(4 + all.Length * (1 + 2L * Dimensions.Length));
            if (hasRules && fault == Fleet.None) fault = FirstMisplaced(route, all);
            foreach (Dimension dimension in Dimensions)
                if (dimension.Refresh(route, all) is not Fleet.None and var node) fault = node;
        }
        Broken += (fault == Fleet.None ? 0 : 1) - (faults[route] == Fleet.None ? 0 : 1);
        faults[route] = fault;
    }

    /// <summary>From its start to its end. The next call overwrites them.</summary>
    public ReadOnlySpan<int> NodesOf(int route)
    {
        int count = sizes[route] + 2;
        for (int i = 0, node = fleet.Starts[route]; i < count; node = next[node]) nodes[i++] = node;
        return nodes.AsSpan(0, count);
    }

    public void Keep()
    {
        foreach (var entry in nodeLog) isNodeLogged[entry.Node] = false;
        foreach (var entry in routeLog) isRouteLogged[entry.Route] = false;
        nodeLog.Clear();
        routeLog.Clear();
    }

    public void Undo()
    {
        budget.Charge(3L * nodeLog.Count);
        foreach (var (node, oldNext, oldPrevious, route) in nodeLog)
        {
            (next[node], previous[node], routeOf[node]) = (oldNext, oldPrevious, route);
            if (node < fleet.Nodes) Out.Set(node, route == Fleet.None && !fleet.IsOptional[node]);
        }
        foreach (var (route, size) in routeLog) sizes[route] = size;
        foreach (var (route, _) in routeLog) Refresh(route);
        Keep();
    }

    private void Append(int node, int tail, int end)
    {
        for (int route = routeOf[node]; !fleet.IsEnd(tail); (node, tail) = (tail, next[tail]))
        {
            Assign(tail, route);
            Link(node, tail);
        }
        Link(node, end);
    }

    private int FirstMisplaced(int route, ReadOnlySpan<int> all)
    {
        int fault = Fleet.None;
        for (int i = 1; i < all.Length - 1; i++)
        {
            int stop = all[i], partner = fleet.Partner[stop];
            bool isApart = partner != Fleet.None && (routeOf[partner] != route || (fleet.IsDelivery[stop] && !isPassed[partner]));
            if (isApart || !fleet.Allows(all[i - 1], stop) || fleet.Visitors[stop]?.Invoke(route) == false) fault = stop;
            isPassed[stop] = true;
        }
        foreach (int node in all) isPassed[node] = false;
        return fault == Fleet.None && !fleet.Allows(all[^2], all[^1]) ? all[^1] : fault;
    }

    private void Link(int from, int to)
    {
        Log(from);
        Log(to);
        (next[from], previous[to]) = (to, from);
        ChangedNodes.Set(from, true);
    }

    private void Assign(int stop, int route)
    {
        Log(stop);
        Resize(routeOf[stop], -1);
        Resize(routeOf[stop] = route, 1);
        Out.Set(stop, route == Fleet.None && !fleet.IsOptional[stop]);
        ChangedNodes.Set(stop, true);
    }

    private void Resize(int route, int change)
    {
        if (route == Fleet.None) return;
        Touch(route);
        sizes[route] += change;
    }

    private void Log(int node)
    {
        if (!isNodeLogged[node]) nodeLog.Add((node, next[node], previous[node], routeOf[node]));
        isNodeLogged[node] = true;
    }

    private void Touch(int route)
    {
        if (!isRouteLogged[route]) routeLog.Add((route, sizes[route]));
        isRouteLogged[route] = true;
        ChangedRoutes.Set(route, true);
    }
}
