using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Kinds;

/// <summary>A symmetric matrix, given by its upper triangle, is the least of its relabellings. Its clauses are lazy.</summary>
internal sealed class GraphCanonical(IntView[] cells, int order) : CoreConstraint, IStated
{
    public bool CanBeStated => Array.TrueForAll(cells, cell => cell.Bounds.Magnitude < 1L << 58);

    public static void Post(Store store, IntView[] cells, int order)
    {
        if (store.Options.IsForFile)
        {
            throw new LimitException("graph_canonical adds its clauses during the search, so no CNF or proof can hold it; "
                + "graph_lex (GraphLex in C#) breaks most of the symmetry with ordinary clauses");
        }
        store.Post(new GraphCanonical(cells, order));

        // What swapping two neighbouring vertices implies is small, and guides every engine.
        for (int v = 1; v < order; v++)
        {
            int Swapped(int u) => u == v ? v - 1 : u == v - 1 ? v : u;
            (int I, int J)[] moved =
                [.. Enumerable.Range(0, order).Where(u => u != v).Select(u => (Math.Min(u, v - 1), Math.Max(u, v - 1)))];
            IntView[] Cells(Func<int, int> label) =>
                [.. moved.Select(p => cells[GraphCanonicalNode.IndexOf(label(p.I), label(p.J), order)])];
            store.Post(new Lexicographic(Literal.True, Cells(u => u), Cells(Swapped), strict: false));
        }
    }

    public override void Watch(Store store)
    {
    }

    public override Outcome Decompose(Store store)
    {
        foreach (IntView cell in cells) store.MakeOrderBits(cell);
        return Outcome.Keep;
    }

    public override void Encode(ClauseSink cnf)
    {
        long[][] values = Array.ConvertAll(cells, cell => cell.ToArray());
        Literal[] bits = [.. cells.SelectMany((cell, i) => values[i].Select(value => cnf.Store.OrderBit(cell, value)))];
        cnf.Lazy.Add((bits, (numbered, budget) => new GraphCanonicalClauses(new(order, budget), values, numbered)));
    }

    public void State(StatementSink sink) => sink.Add(new GraphCanonicalStatement(sink.AffinesOf(cells), order));
}
