using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Plans a stretch of one row at given prices. Dynamic programming from the end finds each node's cheapest way on, with the totals priced
/// by their multipliers. A beam search from the beginning then looks for a path whose totals are allowed. Each of its labels stands for a
/// whole path, since it knows its way on.
/// </summary>
internal sealed class RowPlanner
{
    public const int Stride = 64;

    private const int Width = 4;
    private const double Infinite = 1e30;

    private readonly Budget budget;
    private readonly double[] scores, rests, priceRests, keys;
    private readonly int[] bestArcs, ahead, outside, reached, path;
    private readonly Label[] labels;
    private readonly int[] gathered;
    private RowState state = null!;
    private RowDiagram diagram = null!;
    private int from, to, totals;
    private Plan best;

    public RowPlanner(Roster roster, Budget budget)
    {
        this.budget = budget;
        int cells = roster.Rows.Max(row => row.Cells.Length), nodes = roster.Rows.Max(row => row.Diagram.FirstArcs.Length);
        int most = roster.Rows.Max(row => row.Totals.Length);
        budget.Spend((20L + 4 * most) * nodes + (16L * Stride + (48 + 4 * most) * Width) * cells);
        (Prices, scores, rests, priceRests) =
            (new double[Stride * cells], new double[Stride * cells], new double[nodes], new double[nodes]);
        (bestArcs, ahead, outside, reached, path) =
            (new int[nodes], new int[nodes * most], new int[most], new int[most], new int[cells + 1]);
        (labels, gathered, keys) = (new Label[(cells + 1) * Width], new int[(cells + 1) * Width * most], new double[Stride * cells]);
    }

    /// <summary>For each cell, a <see cref="Stride"/> apart, the price of each option.</summary>
    public double[] Prices { get; }

    /// <summary>
    /// Changes the options of some cells to the best that it finds: nearest to being allowed, and then cheapest. The totals must be those
    /// of the options. While it searches, a unit of violation counts as the given price.
    /// </summary>
    public void Replan(RowState row, int first, int end, double violationPrice, double leastStride)
    {
        (state, diagram, from, to, totals) = (row, row.Row.Diagram, first, end, row.Totals.Length);
        Begin();
        LookAhead();
        int root = path[from];
        labels[from * Width] = new() { Node = root };
        outside.AsSpan(0, totals).CopyTo(gathered.AsSpan(from * Width * totals));
        Consider(from, default, from * Width, root, price: 0, []);
        int[] greedy = [.. reached.AsSpan(0, totals)];
        double floor = 0;
        for (int total = 0; total < totals; total++)
        {
            int wanted = row.Wanted(total, greedy[total]);
            floor += row.Row.Totals[total][wanted] + row.Multipliers[total] * (outside[total] - wanted);
        }
        for (int cell = from, count = 1; cell < to && count > 0; cell++) count = Extend(cell, count, floor, violationPrice);
        if (best.Cell >= 0) Adopt();
        row.Steer(greedy, leastStride);
    }

    // Takes the stretch out of the totals, and makes the present options the plan to beat.
    private void Begin()
    {
        double price = 0;
        state.Totals.CopyTo(outside, 0);
        (path[0], path[state.Options.Length]) = (0, diagram.FirstNodes[^2]);
        best = new(Infinite, Infinite, Cell: -1, 0, default);
        if (!state.IsPath) return;
        for (int cell = 0; cell < to; cell++)
        {
            int arc = diagram.FirstArcs[path[cell]], option = state.Options[cell];
            while (diagram.Arcs[arc].Option != option) arc++;
            path[cell + 1] = diagram.FirstNodes[cell + 1] + diagram.Arcs[arc].Target;
            if (cell < from) continue;
            price += Prices[cell * Stride + option];
            foreach (var (total, steps) in state.Row.Cells[cell].Options[option].InTotals) outside[total] -= steps;
        }
        budget.Charge(4L * to);
        var (violation, cost) = Judge(state.Totals);
        best = new(violation, price + cost, Cell: -1, 0, default);
    }

    private void LookAhead()
    {
        unchecked
        {
            var (firstNodes, firstArcs, arcs) = diagram;
            rests.AsSpan(firstNodes[to]..firstNodes[to + 1]).Fill(Infinite);
            (rests[path[to]], priceRests[path[to]]) = (0, 0);
            ahead.AsSpan(path[to] * totals, totals).Clear();
            for (int cell = to - 1; cell >= from; cell--)
            {
                CellOption[] options = state.Row.Cells[cell].Options;
                Span<double> own = scores.AsSpan(cell * Stride, options.Length), below = rests.AsSpan(firstNodes[cell + 1]);
                for (int option = 0; option < own.Length; option++)
                {
                    double score = Prices[cell * Stride + option], key = 0;
                    foreach (var (total, steps) in options[option].InTotals)
                    {
                        score += state.Multipliers[total] * steps;
                        key += state.Multipliers[total] == 0 ? 0 : steps * ((long)total * total * 1031 + total * 65537 + 1);
                    }
                    (own[option], keys[cell * Stride + option]) = (score, key);
                }
                for (int node = firstNodes[cell]; node < firstNodes[cell + 1]; node++)
                {
                    var (least, chosen) = (double.MaxValue, 0);
                    for (int arc = firstArcs[node]; arc < firstArcs[node + 1]; arc++)
                        if (own[arcs[arc].Option] + below[arcs[arc].Target] is var score && score < least) (least, chosen) = (score, arc);
                    int option = arcs[chosen].Option, next = firstNodes[cell + 1] + arcs[chosen].Target;
                    (rests[node], bestArcs[node], priceRests[node]) = (least, chosen, priceRests[next] + Prices[cell * Stride + option]);
                    ahead.AsSpan(next * totals, totals).CopyTo(ahead.AsSpan(node * totals));
                    foreach (var (total, steps) in options[option].InTotals) ahead[node * totals + total] += steps;
                }
                budget.Charge(4 * own.Length + 6 * (firstNodes[cell + 1] - firstNodes[cell])
                    + (firstArcs[firstNodes[cell + 1]] - firstArcs[firstNodes[cell]]) / 2);
            }
        }
    }

    /// <summary>Makes the labels of the next layer, the best first, and returns their number.</summary>
    private int Extend(int cell, int count, double floor, double violationPrice)
    {
        unchecked
        {
            var (firstNodes, firstArcs, arcs) = diagram;
            CellOption[] options = state.Row.Cells[cell].Options;
            Span<Label> next = labels.AsSpan((cell + 1) * Width, Width);
            int made = 0;
            for (int parent = cell * Width; parent < cell * Width + count; parent++)
            {
                Label label = labels[parent];
                budget.Charge(8 + firstArcs[label.Node + 1] - firstArcs[label.Node]);
                for (int arc = firstArcs[label.Node]; arc < firstArcs[label.Node + 1]; arc++)
                {
                    int option = arcs[arc].Option, node = firstNodes[cell + 1] + arcs[arc].Target, at = cell * Stride + option;
                    double score = label.Score + scores[at], hope = score + rests[node];

                    // The multipliers make that a lower bound.
                    if (hope >= (made == Width ? next[^1].Rank : Infinite / 2) || (best.Violation == 0 && hope + floor >= best.Cost))
                        continue;
                    double price = label.Price + Prices[at];
                    double violation = arc == bestArcs[label.Node] && cell > from ? label.Violation
                        : Consider(cell + 1, arcs[arc], parent, node, price, options[option].InTotals);
                    made = Insert(next, made,
                        new(hope + violationPrice * violation, score, price, violation, label.Key + keys[at], node, parent, option));
                }
            }
            for (int i = 0; i < made; i++)
            {
                Span<int> own = gathered.AsSpan(((cell + 1) * Width + i) * totals, totals);
                gathered.AsSpan(next[i].Parent * totals, totals).CopyTo(own);
                foreach (var (total, steps) in options[next[i].Option].InTotals) own[total] += steps;
            }
            return made;
        }
    }

    // Of two labels at one node that agree in all totals that have a price, only the better stays.
    private int Insert(Span<Label> sorted, int count, in Label label)
    {
        unchecked
        {
            int place = 0;
            budget.Charge(4 + count);
            while (place < count && (sorted[place].Node != label.Node || sorted[place].Key != label.Key)) place++;
            if (place == Width) place--;
            if (place < count && sorted[place].Rank <= label.Rank) return count;
            count = Math.Max(count, place + 1);
            for (; place > 0 && sorted[place - 1].Rank > label.Rank; place--) sorted[place] = sorted[place - 1];
            sorted[place] = label;
            return count;
        }
    }

    /// <summary>Looks at the whole path of a label, an arc and the cheapest way on from there. Returns its violation.</summary>
    private double Consider(int cell, (ushort Option, ushort Target) arc, int parent, int node, double price, (int Sum, int Steps)[] added)
    {
        unchecked
        {
            Span<int> all = reached.AsSpan(0, totals), before = gathered.AsSpan(parent * totals, totals),
                after = ahead.AsSpan(node * totals, totals);
            for (int total = 0; total < all.Length; total++) all[total] = before[total] + after[total];
            foreach (var (total, steps) in added) all[total] += steps;
            var (violation, cost) = Judge(all);
            cost += price + priceRests[node];
            if (violation < best.Violation || (violation == best.Violation && cost < best.Cost))
                best = new(violation, cost, cell, parent, arc);
            return violation;
        }
    }

    private (double Violation, double Cost) Judge(ReadOnlySpan<int> values)
    {
        double violation = 0, cost = 0;
        CostTable[] tables = state.Row.Totals;
        budget.Charge(6 + tables.Length);
        for (int total = 0; total < tables.Length; total++)
        {
            long own = tables[total][values[total]];
            if (own == CostTable.Forbidden) violation += (double)tables[total].Violation(values[total]) / state.Units[total];
            else cost += own;
        }
        return (violation, cost);
    }

    private void Adopt()
    {
        int node = path[from];
        if (best.Cell > from)
        {
            (state.Options[best.Cell - 1], node) = (best.Arc.Option, diagram.FirstNodes[best.Cell] + best.Arc.Target);
            for (int cell = best.Cell - 2, label = best.Parent; cell >= from; cell--, label = labels[label].Parent)
                state.Options[cell] = labels[label].Option;
        }
        for (int cell = best.Cell; cell < to; cell++)
        {
            var (option, target) = diagram.Arcs[bestArcs[node]];
            (state.Options[cell], node) = (option, diagram.FirstNodes[cell + 1] + target);
        }
        outside.AsSpan(0, totals).CopyTo(state.Totals);
        for (int cell = from; cell < to; cell++)
            foreach (var (total, steps) in state.Row.Cells[cell].Options[state.Options[cell]].InTotals) state.Totals[total] += steps;
        state.IsPath = true;
    }

    /// <summary>
    /// A path up to a node. Its score is its price with the multipliers, and its key a digest of the totals that have one.
    /// </summary>
    private readonly record struct Label(double Rank, double Score, double Price, double Violation, double Key, int Node, int Parent,
        int Option);

    /// <summary>A label, an arc into the layer of a cell, and the cheapest way on. The cell is -1 for the row as it was.</summary>
    private readonly record struct Plan(double Violation, double Cost, int Cell, int Parent, (ushort Option, ushort Target) Arc);
}
