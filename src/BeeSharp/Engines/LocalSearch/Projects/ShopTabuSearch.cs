using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Tabu search on a critical path. An operation goes to an end of its block, or an end goes inside (Balas and Vazacopoulos 1998; Zhang,
/// Li, Guan and Rao 2007), or it goes to the best place on another machine (Mastrolilli and Gambardella 2000). Heads and tails estimate
/// each move, and only the best is made.
/// </summary>
internal sealed class ShopTabuSearch : IScheduleImprover
{
    // An undone order is tabu for a tenure and up to as long again, and a mode that was left for up to some more.
    private const int Tenure = 7, ModeTenure = 20, TabuBits = 16;

    // It gives up after so many moves in vain for each operation.
    private const int Patience = 10;

    private readonly Project project;
    private readonly DisjunctiveGraph graph;
    private readonly TaskOrder sorter;
    private readonly RandomSource random;
    private readonly Budget budget;
    private readonly int[] path;
    private readonly long[] bestStarts;
    private readonly int[] bestModes;

    // Until when an order of two operations, or an operation's mode, may not come back. Pairs share places.
    private readonly long[] tabu = new long[1 << TabuBits];

    private Schedule? best;
    private Choice chosen, fallback;
    private int ties, forbidden;
    private long iteration, record, end;

    public ShopTabuSearch(Project project, RandomSource random, Budget budget)
    {
        (this.project, this.random, this.budget, graph, sorter) = (project, random, budget, new(project, budget), new(project));
        (path, bestStarts, bestModes) = (new int[graph.None], new long[graph.None], new int[graph.None]);
    }

    public (int Population, double Mutation) Breeding => (4, 0.005);

    public Schedule Best => best ??= new([.. bestStarts], [.. bestModes],
        Enumerable.Range(0, graph.None).Sum(task => Math.Max(0, bestStarts[task] - project.Tasks[task].Modes[bestModes[task]].Starts.Max)),
        bestStarts[project.Finish]);

    public void Begin(long[] keys, int[]? modes)
    {
        sorter.Sort(keys, path);
        graph.Load(path, modes);
        budget.Charge(60L * graph.None);
        iteration += 2 * Tenure + ModeTenure;
        Record();
    }

    public bool Step()
    {
        if (iteration++ >= end) return false;
        (chosen, ties, forbidden) = (new() { Estimate = long.MaxValue }, 0, 0);
        int first = FindCriticalPath();
        for (int start = first, next = first + 1; start < path.Length; next++)
        {
            if (next < path.Length && graph.Heads.Nodes[path[next]].Neighbour == path[next - 1]) continue;
            if (next - start > 1) TryWithin(path.AsSpan(start, next - start));
            start = next;
        }
        foreach (int operation in path.AsSpan(first))
            if (graph.Ways[operation].Length > 1) TryOtherModes(operation);
        if (ties + forbidden == 0) return false;
        Make(ties > 0 ? chosen : fallback);
        if (graph.Length < record) Record();
        return true;
    }

    private void Record()
    {
        for (int task = 0; task < graph.None; task++) bestStarts[task] = graph.StartOf(task);
        graph.Modes.CopyTo(bestModes, 0);
        budget.Charge(2L * graph.None);
        (best, record, end) = (null, graph.Length, iteration + Patience * graph.None);
        if (graph.Length > graph.Target) return;
        graph.Aim(bestStarts[project.Finish] - 1);
        record = graph.Target + 1;
    }

    /// <summary>Writes a random one into the end of the array, and returns where it begins.</summary>
    private int FindCriticalPath()
    {
        Paths.Node[] nodes = graph.Heads.Nodes;
        int first = path.Length;
        for (int operation = graph.LastCritical(); operation != graph.None;)
        {
            path[--first] = operation;
            long head = nodes[operation].Distance;
            int cause = nodes[nodes[operation].Neighbour].Reach == head ? nodes[operation].Neighbour : graph.None;
            int causes = cause == graph.None ? 0 : 1;
            foreach (var (from, _, gap) in graph.Heads.ArcsInto(operation))
                if (nodes[from].Reach + gap == head && (++causes == 1 || random.OneIn(causes))) cause = from;
            operation = cause;
        }
        budget.Charge(6L * (path.Length - first));
        return first;
    }

    // Only a new first or last operation can shorten the path, and only if some other could start sooner.
    private void TryWithin(ReadOnlySpan<int> block)
    {
        int last = block.Length - 1;
        bool atFront = CanGain(block, block[0], graph.Heads.Nodes), atBack = CanGain(block, block[last], graph.Tails.Nodes);
        for (int i = 1; i <= last && atFront; i++)
        {
            TryShift(block[..(i + 1)], isForward: false);
            if (i > 1) TryShift(block[..(i + 1)], isForward: true);
        }
        for (int i = atFront ? 1 : 0; i < last && atBack; i++)
        {
            TryShift(block[i..], isForward: true);
            if (i < last - 1) TryShift(block[i..], isForward: false);
        }
    }

    private static bool CanGain(ReadOnlySpan<int> block, int outermost, Paths.Node[] nodes)
    {
        foreach (int operation in block)
            if (nodes[operation].Release < nodes[outermost].Distance) return true;
        return false;
    }

    /// <summary>The first of the stretch goes after the last, or the last before the first.</summary>
    private void TryShift(ReadOnlySpan<int> stretch, bool isForward)
    {
        unchecked
        {
            int moved = stretch[isForward ? 0 : ^1], passed = stretch[isForward ? ^1 : 0], count = stretch.Length;
            budget.Charge(6 + count / 2);
            if (!(isForward ? graph.MayFollow(moved, passed) : graph.MayPrecede(moved, passed))) return;

            // Seen in the direction of the move, the others go first and the moved one last.
            var (heads, tails) = isForward ? (graph.Heads.Nodes, graph.Tails.Nodes) : (graph.Tails.Nodes, graph.Heads.Nodes);
            int beyond = tails[passed].Neighbour;
            long time = heads[heads[moved].Neighbour].Reach, length = long.MinValue / 4;
            for (int i = 1; i < count; i++)
            {
                int other = stretch[isForward ? i : count - 1 - i];
                time = Paths.Max(time, heads[other].Ready) + heads[other].Length;
                length = Paths.Max(length, time + tails[other].Ready);
            }
            time = Paths.Max(time, heads[moved].Ready) + heads[moved].Length;
            length = Paths.Max(length, time + Paths.Max(tails[moved].Ready, tails[beyond].Reach));
            if (length > chosen.Estimate) return;

            bool isTabu = false;
            foreach (int other in isForward ? stretch[1..] : stretch[..^1])
                isTabu |= (isForward ? Until(other, moved) : Until(moved, other)) > iteration;
            Offer(new(length, moved, graph.Modes[moved], isForward ? passed : beyond, isForward ? beyond : passed, isForward), isTabu);
        }
    }

    private void TryOtherModes(int operation)
    {
        unchecked
        {
            var (heads, tails, ways, none) = (graph.Heads.Nodes, graph.Tails.Nodes, graph.Ways[operation], graph.None);
            DisjunctiveGraph.Way own = graph.WayOf(operation);
            for (int mode = 0; mode < ways.Length; mode++)
            {
                if (mode == graph.Modes[operation]) continue;
                long head = graph.HeadIn(operation, mode), tail = graph.TailIn(operation, mode);

                // A longer way also takes its machine from others.
                long length = ways[mode].Length + (ways[mode].Length - own.Length) / 2;
                budget.Charge(10);
                if (head + length + tail > chosen.Estimate) continue;
                bool isTabu = Until(operation, ~mode) > iteration;
                int machine = ways[mode].Machine, before = none, after = machine < 0 ? none : graph.FirstOn(machine), visits = 0;
                for (; ; visits++, before = after, after = tails[after].Neighbour)
                {
                    if (after == operation) after = tails[after].Neighbour;
                    if (after != none && heads[after].Reach <= head && tails[after].Reach > tail) continue;
                    long estimate = Paths.Max(head, heads[before].Reach) + length + Paths.Max(tail, tails[after].Reach);
                    if (estimate <= chosen.Estimate && graph.MayFollow(operation, before) && graph.MayPrecede(operation, after))
                        Offer(new(estimate, operation, mode, before, after, IsForward: false), isTabu);
                    if (after == none || tails[after].Reach <= tail) break;
                }
                budget.Charge(visits);
            }
        }
    }

    private void Offer(in Choice choice, bool isTabu)
    {
        if (isTabu && (choice.Estimate >= record || choice.Mode != graph.Modes[choice.Operation]))
        {
            if (random.OneIn(++forbidden)) fallback = choice;
            return;
        }
        ties = choice.Estimate < chosen.Estimate ? 1 : ties + 1;
        if (ties == 1 || random.OneIn(ties)) chosen = choice;
    }

    private void Make(in Choice choice)
    {
        var (_, moved, mode, before, after, isForward) = choice;
        long until = iteration + Tenure + random.Below(Tenure + 1);
        if (mode != graph.Modes[moved]) Until(moved, ~graph.Modes[moved]) = until + random.Below(ModeTenure);
        else if (isForward)
            for (int other = before; other != moved; other = graph.Heads.Nodes[other].Neighbour) Until(moved, other) = until;
        else
            for (int other = after; other != moved; other = graph.Tails.Nodes[other].Neighbour) Until(other, moved) = until;
        graph.Move(moved, mode, before, after);
    }

    private ref long Until(int first, int second) => ref tabu[unchecked((uint)(first * 40503 + second) * 0x9E3779B1) >> (32 - TabuBits)];

    private readonly record struct Choice(long Estimate, int Operation, int Mode, int Before, int After, bool IsForward);
}
