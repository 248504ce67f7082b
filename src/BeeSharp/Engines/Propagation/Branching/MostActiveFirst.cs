using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Decides only on some variables, since deciding on what those would imply anyway can hem a search in. It takes the one that recent
/// conflicts have involved most, and keeps to it until it is fixed, even across a conflict (Lecoutre, Saïs, Tabary and Vidal 2009).
/// </summary>
internal sealed class MostActiveFirst(LcgEngine engine, int[] variables) : IBranchingRule
{
    private int chosen;

    public void OnBacktrack()
    {
    }

    public Atom? Next()
    {
        if (engine.Trail.IsFixed(chosen)) chosen = MostActive();
        return chosen == 0 ? null : engine.Brancher.Toward(chosen);
    }

    private int MostActive()
    {
        var (best, most) = (0, -1.0);
        foreach (int variable in variables)
        {
            if (!engine.Trail.IsFixed(variable) && engine.Brancher.ActivityOf(variable) is var activity && activity > most)
                (best, most) = (variable, activity);
        }
        engine.Trail.Charge(3L * variables.Length);
        return best;
    }
}
