using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Orders the invariants so that each comes after those it reads, and those that the cost needs come before all others.</summary>
internal static class TopologicalLevels
{
    private const int TicksPerFlow = 50, TicksPerCell = 140;

    /// <summary>
    /// Sets the invariants' levels from the flows between cells. Below the level returned, all serve the cost and none is cyclic.
    /// </summary>
    public static int Assign(List<Invariant> invariants, int cellCount, List<(int From, int To)> flows, IEnumerable<int> costVariables,
        Budget budget)
    {
        int[] component = StrongComponents.Of(cellCount, flows, budget);
        var (isCyclic, waiting) = (new bool[cellCount], new int[cellCount]);
        var (firstFlow, nextFlow) = (new int[cellCount], new int[flows.Count]);
        Array.Fill(firstFlow, -1);
        for (int i = 0; i < flows.Count; i++)
        {
            budget.Charge(TicksPerFlow);
            int from = component[flows[i].From], to = component[flows[i].To];
            isCyclic[from] |= from == to;
            if (from == to) continue;
            (nextFlow[i], firstFlow[from]) = (firstFlow[from], i);
            waiting[to]++;
        }

        var depth = new int[cellCount];
        List<int> order = [.. Enumerable.Range(0, cellCount).Where(cell => component[cell] == cell && waiting[cell] == 0)];
        for (int done = 0; done < order.Count; done++)
        {
            budget.Charge(TicksPerCell);
            for (int i = firstFlow[order[done]]; i >= 0; i = nextFlow[i])
            {
                int to = component[flows[i].To];
                depth[to] = Math.Max(depth[to], depth[order[done]] + 1);
                if (--waiting[to] == 0) order.Add(to);
            }
        }

        var servesCost = new bool[cellCount];
        foreach (int variable in costVariables) servesCost[component[variable]] = true;
        for (int done = order.Count - 1; done >= 0; done--)
            for (int i = firstFlow[order[done]]; i >= 0; i = nextFlow[i]) servesCost[order[done]] |= servesCost[component[flows[i].To]];

        int costLevels = depth.Max() + 1, direct = costLevels;
        foreach (Invariant invariant in invariants)
        {
            int own = component[invariant.Cell];
            (invariant.Level, invariant.IsCyclic) = (servesCost[own] ? depth[own] : costLevels + depth[own], isCyclic[own]);
            if (invariant.IsCyclic) direct = Math.Min(direct, invariant.Level);
        }
        return direct;
    }
}
