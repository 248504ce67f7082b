using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Compiler;

/// <summary>A union-find over literals, with signs, and the watchers of each class. It stands in for Prolog's unification.</summary>
internal sealed class Equalities
{
    private Literal[] parent = new Literal[64];
    private int[] size = new int[64];

    // The watchers of a class form a ring, so that two classes join in constant time. Entry 0 means "no ring".
    private int[] ring = new int[64];
    private readonly List<(int Watcher, int Next)> entries = [default];

    // Entries refer to these by position, which halves their size and leaves the garbage collector far fewer references to follow.
    private readonly List<Watcher> watchers = [];

    /// <summary>Including the constant.</summary>
    public int VariableCount { get; private set; } = 1;

    /// <summary>Every variable that has stopped standing for its class, in order.</summary>
    public List<int> Replaced { get; } = [];

    public Literal NewLiteral()
    {
        if (VariableCount == parent.Length)
        {
            Array.Resize(ref parent, 2 * VariableCount);
            Array.Resize(ref size, 2 * VariableCount);
            Array.Resize(ref ring, 2 * VariableCount);
        }
        return parent[VariableCount] = Literal.Of(VariableCount++);
    }

    /// <summary>The literal that stands for all those equal to this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Literal Find(Literal literal)
    {
        Literal above = parent[literal.Variable];
        return (above.Variable == literal.Variable || above.IsConstant ? above : Compress(literal.Variable)) ^ literal.IsNegative;
    }

    public void Watch(Literal literal, Watcher watcher)
    {
        int variable = Find(literal).Variable;
        if (variable == 0) return;
        if (watchers.Count == 0 || watchers[^1] != watcher) watchers.Add(watcher);
        entries.Add((watchers.Count - 1, entries.Count));
        Splice(variable, entries.Count - 1);
    }

    /// <summary>Joins two different classes, given by their representatives, and wakes the watchers of the one that gives way.</summary>
    public void Union(Literal a, Literal b, RuleQueue agenda)
    {
        bool swap = b.IsConstant || (!a.IsConstant && (size[b.Variable], a.Variable).CompareTo((size[a.Variable], b.Variable)) > 0);
        var (winner, loser) = swap ? (b, a) : (a, b);
        parent[loser.Variable] = winner ^ loser.IsNegative;
        size[winner.Variable] += size[loser.Variable] + 1;
        Replaced.Add(loser.Variable);

        int first = ring[loser.Variable];
        if (first == 0) return;
        int entry = first;
        do agenda.Wake(watchers[entries[entry].Watcher]);
        while ((entry = entries[entry].Next) != first);
        if (!winner.IsConstant) Splice(winner.Variable, first);
    }

    private void Splice(int variable, int entry)
    {
        Span<(int, int Next)> all = CollectionsMarshal.AsSpan(entries);
        if (ring[variable] == 0) ring[variable] = entry;
        else (all[ring[variable]].Next, all[entry].Next) = (all[entry].Next, all[ring[variable]].Next);
    }

    private Literal Compress(int variable)
    {
        Literal root = parent[variable];
        while (parent[root.Variable].Variable != root.Variable) root = parent[root.Variable] ^ root.IsNegative;
        return parent[variable] = root;
    }
}
