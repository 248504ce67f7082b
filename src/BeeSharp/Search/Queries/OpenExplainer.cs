using BeeSharp.Compiler;

namespace BeeSharp.Search;

/// <summary>
/// Explains a model with open variables. Their bounds follow from the constraints, so leaving one out may widen them, and each set of
/// constraints is solved in a <see cref="BoundedModel"/> of its own.
/// </summary>
internal sealed class OpenExplainer(Model box, SolveOptions options, CancellationToken cancellation)
{
    // A few constraints mostly have a small solution, and small integers are far easier to search.
    private static readonly long[] Reaches = [64, Invention.UsualReach];

    private readonly Model written = box.Written;

    /// <summary>The smallest set so far that has no solution, and how sure that is.</summary>
    private List<Constraint> blamed = [.. box.Written.Constraints];
    private Finding finding = Finding.Nothing;

    /// <summary>In the order of their strength as a refutation.</summary>
    private enum Finding
    {
        Solution,
        Nothing,
        NoneWithinInventedBounds,
        None,
    }

    public Explanation Run()
    {
        bool isMinimal = false;
        try
        {
            using var boxed = new Explainer(box, options, cancellation);
            Explanation within = boxed.Run();
            if (within.Status != SolveStatus.Unsatisfiable) return within;
            finding = BoundedModel.HoldsOne(box, box.Invented, best: null, cancellation) ? Finding.None : Finding.NoneWithinInventedBounds;

            // What explains the box, and what has shaped it, is likely to be enough.
            HashSet<Constraint> core = [.. within.Constraints.Select(constraint => constraint.Written)];
            TryBlame(blamed.FindAll(constraint => core.Contains(constraint) || constraint.Condition.IsOpen));
            isMinimal = Shrink();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            if (finding == Finding.Nothing) return new(SolveStatus.Unknown, [], isMinimal: false);
        }
        return new(SolveStatus.Unsatisfiable, blamed, isMinimal)
        {
            RestsOnInventedBounds = finding != Finding.None,
            IsCutShort = !isMinimal && cancellation.IsCancellationRequested,
        };
    }

    /// <summary>Returns whether each constraint that is left is shown to be needed, by a solution of the others.</summary>
    private bool Shrink()
    {
        HashSet<Constraint> needed = [];
        int before;
        do
        {
            // A constraint that could not be settled gets another chance in a smaller set.
            before = blamed.Count;
            List<Constraint> suspects = [.. blamed.Except(needed)];
            for (int chunk = Math.Max(1, suspects.Count / 2); suspects.Count > 0;)
            {
                chunk = Math.Min(chunk, suspects.Count);
                Finding without = TryBlame([.. blamed.Except(suspects[^chunk..])]);
                if (without < finding && chunk > 1)
                {
                    chunk /= 2;
                    continue;
                }
                if (without == Finding.Solution) needed.Add(suspects[^1]);
                suspects = suspects[..^chunk];
                if (without == finding) chunk *= 2;
            }
        }
        while (blamed.Count < before);
        return needed.Count == blamed.Count;
    }

    /// <summary>Blames these constraints from now on, if they are refuted as surely as those so far.</summary>
    private Finding TryBlame(List<Constraint> constraints)
    {
        Finding found = Finding.Nothing;
        foreach (long reach in Reaches)
        {
            found = Solve(constraints, reach);
            if (found != Finding.NoneWithinInventedBounds) break;
        }
        if (found >= finding) (blamed, finding) = (constraints, found);
        return found;
    }

    private Finding Solve(List<Constraint> constraints, long reach)
    {
        Model part = BoundedModel.Around(written, constraints, reach, cancellation);
        SolutionSet solutions = part.Solutions(over: [], options.Inner with { Confirm = false, TimeLimit = null }, cancellation);
        try
        {
            if (solutions.Any()) return Finding.Solution;
        }
        catch (LimitException)
        {
            // Without the constraints that bounded them, integers can be too wide for the others.
            return Finding.Nothing;
        }
        cancellation.ThrowIfCancellationRequested();
        if (!solutions.IsComplete) return Finding.Nothing;
        return BoundedModel.HoldsOne(part, part.Invented, best: null, cancellation) ? Finding.None : Finding.NoneWithinInventedBounds;
    }
}
