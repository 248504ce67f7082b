namespace BeeSharp.Engines.Sat;

/// <summary>
/// The first half of cube and conquer (Heule, Kullmann, Wieringa and Biere 2011). It splits the cube that has shrunk the formula least,
/// on the variable that lookahead finds to shrink it most on both sides, until there are enough. Refuted cubes are dropped.
/// </summary>
/// <param name="cnf">The formula.</param>
/// <param name="variables">Those that a cube may hold.</param>
internal sealed class Cuber(Cnf cnf, int[] variables)
{
    // A split with a refuted side adds no cube, and the cuber is not to solve the whole formula that way.
    private const int SplitsPerCube = 4, MostCandidates = 400;

    private readonly Residue residue = Residue.Of(cnf.VariableCount, cnf.Literals);

    /// <summary>At most so many cubes of DIMACS literals. Neighbours in the list are neighbours in the tree.</summary>
    public List<int[]> Split(int count, CancellationToken cancellation)
    {
        List<Node> leaves = [];
        var open = new PriorityQueue<Node, double>();
        Visit([], [], 0);
        for (int splits = 0; open.Count > 0 && open.Count + leaves.Count < count && splits < SplitsPerCube * count; splits++)
        {
            Node node = open.Dequeue();
            Visit([.. node.Cube, node.Branch], node.Implied, node.Shrinking + node.Gains.Yes);
            Visit([.. node.Cube, node.Branch ^ 1], node.Implied, node.Shrinking + node.Gains.No);
        }
        leaves.AddRange(open.UnorderedItems.Select(item => item.Element));
        leaves.Sort((a, b) => a.Cube.SequenceCompareTo(b.Cube));
        return leaves.ConvertAll(leaf => Array.ConvertAll(leaf.Cube, code => new Literal(code).Dimacs));

        void Visit(int[] cube, int[] implied, double shrinking)
        {
            if (LookAhead(new(cube, implied, shrinking), cancellation) is not { } node) return;
            if (node.Branch == 0) leaves.Add(node);
            else open.Enqueue(node, node.Shrinking);
        }
    }

    /// <summary>The node with its failed literals and its best branch; null if it is refuted.</summary>
    private Node? LookAhead(Node node, CancellationToken cancellation)
    {
        residue.Restore(0);
        List<int> implied = [.. node.Implied];
        while (residue.AssumeAll([.. node.Cube, .. implied]))
        {
            var (best, bestMerit, known) = (node, -1.0, implied.Count);
            foreach (int variable in Candidates())
            {
                cancellation.ThrowIfCancellationRequested();
                if (!residue.IsOpen(variable)) continue;
                var (yes, no) = (residue.Try(2 * variable), residue.Try(2 * variable + 1));
                if (yes is null || no is null)
                {
                    implied.Add(yes is null ? 2 * variable + 1 : 2 * variable);
                    if (!residue.Assume(implied[^1])) return null;
                }
                else if ((double)yes * no is { } merit && merit > bestMerit)
                {
                    (best, bestMerit) = (node with { Branch = 2 * variable, Gains = (yes.Value, no.Value) }, merit);
                }
            }
            if (implied.Count == known) return best with { Implied = [.. implied] };
        }
        return null;
    }

    private int[] Candidates()
    {
        double Reach(int literal) => 1 + residue.ImpliedBy(literal).Length + residue.ShortenedBy(literal);
        return [.. variables.Where(residue.IsOpen).OrderByDescending(v => Reach(2 * v) * Reach(2 * v + 1)).Take(MostCandidates)];
    }

    /// <summary>Literals are <see cref="Literal"/> codes. The implied ones follow from the cube, but not by propagation.</summary>
    private sealed record Node(int[] Cube, int[] Implied, double Shrinking)
    {
        /// <summary>0 if no variable is left to split on.</summary>
        public int Branch { get; init; }

        public (double Yes, double No) Gains { get; init; }
    }
}
