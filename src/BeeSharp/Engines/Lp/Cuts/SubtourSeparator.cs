namespace BeeSharp.Engines.Lp;

/// <summary>An arc is taken if its 0/1 column is 1. A node that takes an arc to itself is left out of the tour.</summary>
internal readonly record struct TourArc(int From, int To, int Column);

/// <summary>
/// Each node takes exactly one arc, and those that are not left out form one tour. So a set of nodes cannot keep all its arcs
/// to itself if the tour visits both a node inside and one outside: arcs within S ≤ |S| - 1 + loop(inside) + loop(outside).
/// </summary>
internal sealed class SubtourSeparator(int nodeCount, TourArc[] arcs) : ISeparator
{
    private readonly ILookup<int, TourArc> leaving = arcs.ToLookup(arc => arc.From);
    private readonly ILookup<int, int> loops = arcs.Where(arc => arc.From == arc.To).ToLookup(arc => arc.From, arc => arc.Column);

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        SupportGraph support = new(nodeCount);
        double[] absence = new double[nodeCount];
        foreach (TourArc arc in arcs)
        {
            if (arc.From == arc.To) absence[arc.From] += point[arc.Column];
            else if (point[arc.Column] > 1e-6) support.Add(arc.From, arc.To, point[arc.Column]);
        }
        int[] mostVisitedFirst = [.. Enumerable.Range(0, nodeCount).OrderBy(node => absence[node])];
        foreach (int[] light in support.LightCuts(2 - 1e-3))
        {
            // Either side gives the same cut, and the smaller has fewer terms.
            int[] set = 2 * light.Length <= nodeCount ? light : [.. mostVisitedFirst.Except(light)];
            cuts.Add(CutFor(set, mostVisitedFirst));
            program.Charge(3L * set.Length * arcs.Length / nodeCount + 30L * cuts[^1].Length);
        }
        program.Charge(2L * arcs.Length + support.Work);
    }

    private LpRow CutFor(int[] set, int[] mostVisitedFirst)
    {
        bool[] inside = new bool[nodeCount];
        foreach (int node in set)
            inside[node] = true;
        int[] within = [.. from node in set from arc in leaving[node] where inside[arc.To] select arc.Column];
        int[] excuses = [.. loops[mostVisitedFirst.First(node => inside[node])], .. loops[mostVisitedFirst.First(node => !inside[node])]];
        return LpRow.Of([.. within, .. excuses], [.. within.Select(_ => 1L), .. excuses.Select(_ => -1L)], null, set.Length - 1);
    }
}
