using BeeSharp.Statements;

namespace BeeSharp.Propagation.Branching;

/// <summary>
/// Decides only on some variables, first the one with the most conflicts for each of its values (Boussemart, Hemery, Lecoutre and
/// Sais 2004). Deciding on what those would imply anyway can hem a search in.
/// </summary>
internal sealed class BusiestFirst(Engine engine, int[] variables) : IGuide
{
    // So that the fewest values decide while there has been no conflict.
    private const double LeastActivity = 1e-9;

    public void OnBacktrack()
    {
    }

    public Atom? Next()
    {
        var (trail, best, most) = (engine.Trail, 0, 0.0);
        foreach (int variable in variables)
        {
            if (trail.IsFixed(variable)) continue;
            double rank = (LeastActivity + engine.Brancher.ActivityOf(variable)) / trail.Size(variable);
            if (rank > most) (best, most) = (variable, rank);
        }
        trail.Spend(3L * variables.Length);
        return best == 0 ? null : engine.Brancher.Toward(best);
    }
}
