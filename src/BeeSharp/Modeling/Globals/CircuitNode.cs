using System.Numerics;
using BeeSharp.Kinds;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>The successors make one tour. If nodes are optional, one that is its own successor is left out.</summary>
internal sealed record CircuitNode(IntExpr[] Next, bool NodesAreOptional) : GlobalNode
{
    public override string Name => NodesAreOptional ? "Subcircuit" : "Circuit";

    public override IEnumerable<(IntExpr[], Interval)> Ranges => [(Next, new(0, Next.Length - 1))];

    public override double ExpansionSize => 2.0 * Next.Length * Next.Length;

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => this with { Next = map(Next) };

    public override bool Holds(Valuation values)
    {
        BigInteger[] next = values[Next];
        if (!AreIndices(next, next.Length) || next.Distinct().Count() < next.Length) return false;
        int[] visited = [.. Enumerable.Range(0, next.Length).Where(node => !NodesAreOptional || next[node] != node)];
        if (visited is not [int first, ..]) return true;
        int length = 1;
        for (int node = (int)next[first]; node != first; node = (int)next[node]) length++;
        return length == visited.Length;
    }

    // The successors are a permutation, and the walk from the first node does not return early.
    protected override BoolExpr Expand()
    {
        IntExpr first = NodesAreOptional ? FirstVisited() : 0, node = first;
        IntExpr length = NodesAreOptional ? Count(Next.Select((next, own) => next != own)) : Next.Length;
        List<BoolExpr> parts = [AreIndices(Next, Next.Length), AllPairs(Next.Length, (i, j) => Next[i] != Next[j])];
        IntExpr[] clamped = [.. Next.Select(successor => Min(Max(successor, 0), Next.Length - 1))];
        for (int steps = 1; steps < Next.Length; steps++)
        {
            node = Element(clamped, node);
            parts.Add(length <= steps | node != first);
        }
        return All(parts);
    }

    private IntExpr FirstVisited() =>
        Enumerable.Range(0, Next.Length).Reverse().Aggregate((IntExpr)0, (later, node) => If(Next[node] != node, node, later));
}
