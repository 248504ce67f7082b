using BeeSharp.Problems;
using BeeSharp.Search;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// An optimizer in an engine that has the linear relaxation: rounds of cuts at the root while they pay, then branch and bound.
/// </summary>
internal sealed class BranchAndCut
{
    private const int MaxIdleRounds = 4, WorkPerNode = 25_000;

    // The model's own rows often need many rounds before the bound moves, so such a round counts for little.
    private const double LazyRound = 0.2;

    private const double ReopeningShare = 0.8;

    private readonly LcgEngine engine;
    private readonly LinearRelaxation relaxation;
    private readonly PseudoCostBranching pseudoCosts;
    private double rootObjective = double.NegativeInfinity, firstObjective = double.NaN;
    private double idleRounds;
    private int openColumns;
    private long openCosts;

    private BranchAndCut(Optimizer optimizer, LinearRelaxation relaxation) =>
        (Optimizer, engine, this.relaxation, pseudoCosts) = (optimizer, optimizer.Engine, relaxation, new(optimizer.Engine, relaxation));

    public Optimizer Optimizer { get; }

    /// <summary>Whether the cutting at the root is over.</summary>
    public bool IsRootDone => idleRounds >= MaxIdleRounds || engine.IsRefuted;

    /// <summary>Null if the problem has no rows.</summary>
    public static BranchAndCut? Of(Optimizer optimizer, long work)
    {
        // Narrowing may take as long again as loading did.
        if (optimizer.Engine.Settle(work)) BoundProbing.Narrow(optimizer.Engine, optimizer.Cost.Variable, optimizer.Engine.Work);
        if (optimizer.Engine.IsRefuted) return null;
        var relaxation = LinearRelaxation.AddTo(optimizer.Loader, optimizer.Problem, optimizer.Cost);
        return relaxation is null ? null : new(optimizer, relaxation);
    }

    /// <summary>
    /// Has the cutting start again if a better solution has fixed many columns since it ended, or has much narrowed an objective of one
    /// column. The rows that it bounds are then tighter knapsacks.
    /// </summary>
    public void Reconsider()
    {
        var (columns, costs) = (relaxation.OpenColumns, relaxation.OpenCosts);
        if (columns >= ReopeningShare * openColumns && costs >= ReopeningShare * openCosts) return;
        (openColumns, openCosts, idleRounds, firstObjective) = (columns, costs, MaxIdleRounds / 2, double.NaN);
        relaxation.Restudy();
    }

    /// <summary>Goes on with the cuts for about so much work.</summary>
    public void Tighten(long work)
    {
        for (long until = engine.Work + work; !IsRootDone && engine.Work < until && !engine.Budget.IsCancelled;)
        {
            relaxation.Patience = until - engine.Work;
            engine.Wake(relaxation);
            engine.Settle(until - engine.Work);
            if (engine.IsRefuted || !relaxation.IsSolved) continue;

            double objective = relaxation.Program.Objective;
            if (double.IsNaN(firstObjective)) firstObjective = objective;
            bool hasGained = objective - rootObjective > 0.005 * (objective - firstObjective) + 1e-3;
            idleRounds = hasGained ? 0 : idleRounds + (relaxation.HadLazyRows ? LazyRound : 1);
            (rootObjective, openColumns, openCosts) = (objective, relaxation.OpenColumns, relaxation.OpenCosts);
            if (!IsRootDone && !relaxation.Cut()) idleRounds = MaxIdleRounds;
        }
    }

    /// <summary>
    /// After <see cref="Tighten"/>: the relaxation's value for each of the problem's variables, or NaN where it has none.
    /// </summary>
    public double[] Values()
    {
        var byVariable = new double[engine.Trail.VariableCount];
        Array.Fill(byVariable, double.NaN);
        foreach (var (column, variable) in relaxation.Variables.Index()) byVariable[variable] = relaxation.Program.Value(column);

        // A variable with value bits has the value of the bit that is whole, if any.
        foreach (int variable in Optimizer.Loader.Equalities.Variables)
        {
            Dictionary<long, Atom> bits = Optimizer.Loader.Equalities.Of(variable);
            bool Holds(Atom bit) =>
                engine.Trail.IsTrue(bit) || (bit.IsUpper ? -byVariable[bit.Variable] : byVariable[bit.Variable]) > bit.Value - 0.01;
            if (bits.Count > 1)
                byVariable[variable] = bits.Where(bit => Holds(bit.Value)).Select(bit => (double)bit.Key).FirstOrDefault(0.5);
        }
        IEnumerable<Affine> own = Enumerable.Range(0, Optimizer.Problem.Domains.Length).Select(Optimizer.Loader.Of);
        return [.. own.Select(x => x.IsConstant ? x.Offset : byVariable[x.Variable])];
    }

    /// <summary>Sets how the optimizer's next runs decide.</summary>
    public void Branch(BranchingMode mode)
    {
        (pseudoCosts.Dives, relaxation.Patience) = (mode == BranchingMode.Dive, WorkPerNode);
        engine.BranchingRule = mode == BranchingMode.Activity ? null : pseudoCosts;
        engine.Brancher.FollowsTargets = mode != BranchingMode.Activity;
    }
}

/// <summary>Ways to branch beside a relaxation.</summary>
internal enum BranchingMode
{
    /// <summary>Rounds up whatever is nearest to that.</summary>
    Dive,

    /// <summary>On the fractional column that has raised the bound most.</summary>
    Fractional,

    /// <summary>As without a relaxation, which only propagates.</summary>
    Activity,
}
