using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Branches where the relaxation is fractional, on the column whose two branches have raised the bound most so far (pseudo-costs).
/// A dive instead rounds up whatever is nearest to that. Once all is whole, it fixes the columns at their values.
/// </summary>
internal sealed class PseudoCostBranching(LcgEngine engine, LinearRelaxation relaxation) : IBranchingRule
{
    private const double Tolerance = 1e-5;

    private readonly Trail trail = engine.Trail;

    // By column, down and up: the total rise of the bound for each unit of rounding, and how often it was seen.
    private readonly (double Total, int Count)[] rises = new (double, int)[2 * relaxation.Variables.Length];
    private (double Total, int Count) allRises = (1, 1);
    private (int Branch, double Distance, double Objective)? last;

    public bool Dives { get; set; }

    public bool AllowsRestarts => false;

    // A branch that fails tells only how good the best solution is, so it is not counted.
    public void OnBacktrack() => last = null;

    public Atom? Next()
    {
        if (!relaxation.IsSolved) return null;
        double objective = relaxation.Program.Objective;
        if (last is var (branch, distance, before)) Record(branch, Math.Max(objective - before, 0) / distance);
        last = null;

        var (best, bestScore, whole) = (-1, 0.0, -1);
        for (int column = 0; column < relaxation.Variables.Length; column++)
        {
            int variable = relaxation.Variables[column];
            if (trail.IsFixed(variable)) continue;
            double value = relaxation.Program.Value(column), part = value - Math.Floor(value);
            if (part is < Tolerance or > 1 - Tolerance)
            {
                if (value > trail.Min(variable) + 0.5 && (whole < 0 || trail.Size(variable) == 2)) whole = column;
                continue;
            }
            double score = Dives ? part : Math.Max(Mean(2 * column) * part, 1e-6) * Math.Max(Mean(2 * column + 1) * (1 - part), 1e-6);

            // A wide integer mostly follows from the Booleans.
            if (trail.Size(variable) > 2) score *= 1e-9;
            if (score > bestScore) (best, bestScore) = (column, score);
        }
        trail.Charge(2L * relaxation.Variables.Length);
        if (best >= 0) return Round(best, objective);
        return whole >= 0 ? AtLeast(whole, Math.Round(relaxation.Program.Value(whole))) : AimAtLowest();
    }

    private double Mean(int branch) => (rises[branch].Total + allRises.Total / allRises.Count) / (rises[branch].Count + 1);

    private void Record(int branch, double rise)
    {
        rises[branch] = (rises[branch].Total + rise, rises[branch].Count + 1);
        allRises = (allRises.Total + rise, allRises.Count + 1);
    }

    // The value may be a hair outside the bounds, and the decision may not.
    private Atom AtLeast(int column, double value)
    {
        Side side = Side.Of(relaxation.Variables[column]);
        return new(side, Math.Clamp((long)value, trail.Lower(side) + 1, trail.Upper(side)));
    }

    private Atom Round(int column, double objective)
    {
        double value = relaxation.Program.Value(column), part = value - Math.Floor(value);
        bool isUp = Dives || part >= 0.3;
        last = (2 * column + (isUp ? 1 : 0), isUp ? 1 - part : part, objective);
        return AtLeast(column, Math.Ceiling(value)) ^ !isUp;
    }

    // Every open column is at its least value, and the engine's own brancher can put it there.
    private Atom? AimAtLowest()
    {
        foreach (int variable in relaxation.Variables)
            if (!trail.IsFixed(variable)) engine.Brancher.Aim(variable, trail.Min(variable));
        engine.Brancher.FollowsTargets = true;
        return null;
    }
}
