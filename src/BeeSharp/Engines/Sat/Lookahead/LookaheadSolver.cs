using BeeSharp.Formats.Maps;

namespace BeeSharp.Engines.Sat;

/// <summary>
/// Depth-first search that learns nothing and chooses with great care (Li and Anbulagan 1997; Heule and van Maaren 2009). At each node
/// it tries both values of the promising variables, rules out those that fail, and splits on the one that shrinks the formula most on
/// both sides. On a small formula without structure its tree has hundreds of nodes where clause learning takes many thousand conflicts.
/// </summary>
internal sealed class LookaheadSolver
{
    private const int TicksPerUnit = 1000, TicksPerVariable = 20;

    // Along a long chain of implications, trying every literal would take quadratic time.
    private const int MostTicksPerNode = 5_000_000;

    // Seeds differ by up to this part of a variable's merit.
    private const double Noise = 0.1;

    private readonly int variableCount;
    private readonly Residue residue;
    private readonly Shortlist shortlist;
    private readonly double[] shrinking;
    private readonly Random random;

    // The second branches that are still to be searched.
    private readonly Stack<(int Literal, int Assigned, double Part)> untried = [];
    private SatStatus status = SatStatus.Unknown;
    private long nodes;

    // About what part of the tree lies below the present node.
    private double part = 1;

    /// <param name="variableCount">The greatest variable.</param>
    /// <param name="clauses">In DIMACS numbers, each ending in 0.</param>
    /// <param name="seed">Breaks near ties.</param>
    public LookaheadSolver(int variableCount, ReadOnlySpan<int> clauses, int seed)
    {
        if (clauses.StartsWith(0) || clauses.IndexOf([0, 0]) >= 0) status = SatStatus.Unsatisfiable;
        (this.variableCount, residue, shortlist) = (variableCount, Residue.Of(variableCount, clauses), new(variableCount));
        (shrinking, random) = (new double[2 * variableCount + 2], new(seed));
    }

    /// <summary>In the scheduler's units.</summary>
    public long Work => (residue.Ticks + nodes * TicksPerVariable * variableCount) / TicksPerUnit;

    /// <summary>About what part of its tree is refuted.</summary>
    public double Refuted { get; private set; }

    /// <summary>Goes on for about so much work.</summary>
    public SatStatus Solve(long work, CancellationToken cancellation)
    {
        for (long start = Work; status == SatStatus.Unknown && Work - start <= work && !cancellation.IsCancellationRequested; nodes++)
        {
            if (residue.IsEmpty) status = SatStatus.Satisfiable;
            else if (!Descend()) Backtrack();
        }
        return status;
    }

    /// <summary>After a satisfiable search: the value of each variable, by its number.</summary>
    public bool[] Assignment() => [.. Enumerable.Range(0, variableCount + 1).Select(variable => residue.Holds(2 * variable))];

    /// <summary>False if the node is refuted.</summary>
    private bool Descend()
    {
        ReadOnlySpan<int> candidates = shortlist.Of(residue);
        if (!LookAhead(ref candidates)) return false;
        if (Choose(candidates) is { } literal)
        {
            double rest = part * shrinking[literal] / (shrinking[literal] + shrinking[literal ^ 1]);
            untried.Push((literal ^ 1, residue.Assigned, rest));
            part -= rest;
            if (!residue.Assume(literal)) return false;
        }
        residue.Compact();
        return true;
    }

    // Round and round, until a whole round has ruled out nothing.
    // If that takes too long, the candidates past the last one tried are dropped.
    private bool LookAhead(ref ReadOnlySpan<int> candidates)
    {
        long deadline = residue.Ticks + MostTicksPerNode;
        for (int i = 0, quiet = 0; quiet++ < candidates.Length; i = (i + 1) % candidates.Length)
        {
            for (int literal = 2 * candidates[i]; literal <= 2 * candidates[i] + 1 && residue.IsOpen(candidates[i]); literal++)
            {
                if (residue.Try(literal) is { } amount) shrinking[literal] = amount;
                else if (residue.Assume(literal ^ 1)) quiet = 0;
                else return false;
            }
            if (residue.Ticks < deadline) continue;
            candidates = candidates[..(i + 1)];
            break;
        }
        return true;
    }

    // The side that shrinks the formula less comes first, as it is likelier to have a solution.
    private int? Choose(ReadOnlySpan<int> candidates)
    {
        (int? Literal, double Merit) best = (null, -1);
        foreach (int variable in candidates)
        {
            double yes = shrinking[2 * variable], no = shrinking[2 * variable + 1], merit = yes * no * (1 + Noise * random.NextDouble());
            if (merit > best.Merit && residue.IsOpen(variable)) best = (yes <= no ? 2 * variable : 2 * variable + 1, merit);
        }
        return best.Literal;
    }

    private void Backtrack()
    {
        while (true)
        {
            Refuted += part;
            if (!untried.TryPop(out var branch)) break;
            part = branch.Part;
            residue.Restore(branch.Assigned);
            if (!residue.Assume(branch.Literal)) continue;
            residue.Compact();
            return;
        }
        status = SatStatus.Unsatisfiable;
    }
}
