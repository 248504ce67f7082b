using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>Régin's filtering for all-different: an item can take a value only if some matching of all items gives it that value.</summary>
internal sealed class Matching
{
    private readonly ValueGraph graph;
    private readonly Budget budget;
    private readonly int[] valueOf, itemOf, component = [];

    public Matching(ValueGraph graph, Budget budget)
    {
        (this.graph, this.budget) = (graph, budget);
        (valueOf, itemOf) = (new int[graph.ItemCount], new int[graph.Values.Length]);
        Array.Fill(valueOf, -1);
        Array.Fill(itemOf, -1);
        var (cameFrom, visitedBy) = (new int[itemOf.Length], new int[itemOf.Length]);
        IsComplete = Enumerable.Range(0, graph.ItemCount).All(item => Augment(item, cameFrom, visitedBy));
        if (IsComplete) component = Components();
    }

    /// <summary>Whether every item got a value of its own.</summary>
    public bool IsComplete { get; }

    public bool IsPossible(int item, int value) => component[item] == component[Holder(value)];

    // One extra node holds all the free values.
    private int Holder(int value) => itemOf[value] < 0 ? graph.ItemCount : itemOf[value];

    // An item points to the holders of its values, and the extra node to everyone. A cycle is a way of passing values on.
    private int[] Components()
    {
        var edges = new List<(int From, int To)>();
        for (int item = 0; item < graph.ItemCount; item++)
        {
            edges.Add((graph.ItemCount, item));
            foreach (int value in graph.Options(item)) edges.Add((item, Holder(value)));
        }
        return StrongComponents.Of(graph.ItemCount + 1, edges, budget);
    }

    private bool Augment(int start, int[] cameFrom, int[] visitedBy)
    {
        var reached = new Queue<int>([start]);
        while (reached.TryDequeue(out int item))
        {
            budget.Charge(graph.Options(item).Length);
            foreach (int value in graph.Options(item))
            {
                if (visitedBy[value] == start + 1) continue;
                (visitedBy[value], cameFrom[value]) = (start + 1, item);
                if (itemOf[value] >= 0)
                {
                    reached.Enqueue(itemOf[value]);
                    continue;
                }
                for (int freed = value; freed >= 0;)
                {
                    int taker = itemOf[freed] = cameFrom[freed];
                    (freed, valueOf[taker]) = (valueOf[taker], freed);
                }
                return true;
            }
        }
        return false;
    }
}
