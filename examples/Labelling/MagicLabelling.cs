using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>
/// Vertex-magic total labelling: number the vertices and edges 1, 2, ... so that the labels of each vertex and its edges
/// have the same sum, the magic constant.
/// </summary>
internal sealed class MagicLabelling
{
    public MagicLabelling(Graph graph, int? magic)
    {
        long count = graph.Elements;
        Graph = graph;
        Labels = Model.NewInts("label", graph.Elements, 1, count);
        Magic = magic is { } given ? (IntExpr)given : Model.NewInt("magic", 1, count * (count + 1) / graph.Vertices.Length);

        Model.Add(AllDifferent(Labels));
        for (int vertex = 0; vertex < graph.Vertices.Length; vertex++)
            Model.Add(Sum(graph.Star(vertex).Select(element => Labels[element])) == Magic);
    }

    public Model Model { get; } = new();

    public Graph Graph { get; }

    public IntVar[] Labels { get; }

    public IntExpr Magic { get; }

    /// <summary>The labelling of K_n, with one numbering of the vertices standing for all n! of them.</summary>
    public static MagicLabelling OfComplete(int n, int? magic)
    {
        var problem = new MagicLabelling(Graph.Complete(n), magic);
        if (n < 3) return problem;

        // Edge 1-2 is the least of all, the edges of vertex 1 rise, and 1-3 is less than the other edges of vertex 2.
        IntVar[] edges = problem.Labels[n..], ofFirst = edges[..(n - 1)], ofSecond = edges[(n - 1)..(2 * n - 3)];
        foreach (IntVar edge in edges[(n - 1)..]) problem.Model.Add(edges[0] < edge);
        foreach (var (edge, next) in ofFirst.Zip(ofFirst[1..])) problem.Model.Add(edge < next);
        foreach (IntVar edge in ofSecond) problem.Model.Add(edges[1] < edge);
        return problem;
    }

    public static bool IsMagic(Graph graph, long[] labels, long magic)
    {
        long[] weights = labels[..graph.Vertices.Length];
        foreach (var (edge, (from, to)) in graph.Edges.Index())
        {
            weights[from] += labels[weights.Length + edge];
            weights[to] += labels[weights.Length + edge];
        }
        return weights.All(weight => weight == magic) && labels.Order().SequenceEqual(Enumerable.Sequence(1L, graph.Elements, 1));
    }
}
