using BeeSharp.Sat;

namespace BeeSharp.Solving;

/// <summary>One run on one session: a first solution, and then each objective in turn.</summary>
/// <param name="session">Where to search.</param>
/// <param name="incumbent">Where the solutions go.</param>
/// <param name="assumed">What must hold in this run only.</param>
/// <param name="isLastRun">Whether the session ends with this run, so that it may keep clauses that exclude worse solutions.</param>
internal sealed class Search(Session session, Incumbent incumbent, IReadOnlyList<BoolExpr> assumed, bool isLastRun)
{
    private bool[] bestAssignment = [];
    private Solution? ownBest;

    public Session Session => session;

    public Incumbent Incumbent => incumbent;

    /// <summary>What every call to the solver assumes.</summary>
    public List<Literal> Assumptions { get; } = [];

    /// <summary>If there is no solution: the assumed conditions that are to blame.</summary>
    public IReadOnlyList<BoolExpr> Failed { get; private set; } = [];

    /// <summary>Set where the caller would compile the model anew under a better bound; tells whether that is worth it by now.</summary>
    public FreshStart? FreshStart { get; init; }

    /// <summary>Asked between turns whether to stop optimising, unsettled, because the caller has a better plan.</summary>
    public Func<bool>? HandsOver { get; init; }

    public int Seed { get; init; }

    /// <summary>Returns whether the question is settled, or null if it was stopped while compiling.</summary>
    public bool? TryRun()
    {
        try
        {
            return Run();
        }
        catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private bool Run()
    {
        incumbent.Report(SolvePhase.Compiling);
        session.CatchUp();
        Assumptions.AddRange(assumed.Select(session.Assumable));
        List<CostFunction> costs = [];
        session.Compilation.Attempt(() =>
            costs.AddRange(incumbent.Objectives.Select(objective => new CostFunction(session.Compilation, objective))));
        Assumptions.AddRange(incumbent.Objectives.Where(objective => objective.Value.IsPartial)
            .Select(objective => session.Assumable(session.Compilation.Lowering.IsDefined(objective.Value))));

        if (FreshStart is { Bound: not null })
        {
            if (!session.Flush(Assumptions)) return true;
        }
        else if (new FirstSolution(this, mayWalk: isLastRun && Assumptions.Count == 0).Find() is not SatStatus.Satisfiable and var status)
        {
            if (status == SatStatus.Unsatisfiable)
                Failed = [.. session.Core(Assumptions).Where(i => i < assumed.Count).Select(i => assumed[i])];
            return status == SatStatus.Unsatisfiable;
        }

        for (int index = 0; index < costs.Count; index++)
        {
            bool isLast = index + 1 == costs.Count;
            if (!new Optimizer(this, index, costs[index], mayCommit: isLastRun && isLast).Run()) return false;
            if (!isLast) session.Compilation.Attempt(() => Assumptions.Add(costs[index].AtMostOnce(incumbent.Cost(index))));
        }
        return true;
    }

    public bool ShouldLeave(CostFunction cost) =>
        HandsOver?.Invoke() == true || (cost.Sum.Terms.Length == 1 && FreshStart?.IsDue(session, incumbent.Cost(0) - cost.Min) == true);

    /// <summary>Takes the solution of a satisfiable call.</summary>
    public void Record()
    {
        Solution solution = session.Solution(assumed);
        if (incumbent.Offer(solution)) (bestAssignment, ownBest) = (session.Assignment, solution);
    }

    /// <summary>Has the next calls start from the best solution; all of its bits if it was found here, and else its variables.</summary>
    public void StartFromBest()
    {
        Solution best = incumbent.Best!;
        if (best == ownBest) session.Prefer(bestAssignment);
        else session.Prefer(session.BitsFor(session.Model.AllVariables.Select(variable =>
            (variable, best.Values[variable.Declaration.Index]))));
    }
}
