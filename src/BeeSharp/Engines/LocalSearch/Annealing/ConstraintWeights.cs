namespace BeeSharp.Engines.LocalSearch;

/// <summary>An invariant that stays violated gains weight, so a local minimum fills up. Old gains fade.</summary>
internal sealed class ConstraintWeights(Network network)
{
    private const double Gain = 0.4, Fade = 0.95;
    private const int FadeInterval = 32;

    private readonly List<Invariant> raised = new(network.Invariants.Count);
    private long rounds;

    public void Raise()
    {
        foreach (Invariant invariant in network.Violated)
        {
            if (invariant.Weight == 1) raised.Add(invariant);
            invariant.Weight += Gain;
        }
        if (++rounds % FadeInterval == 0) Scale(Fade);
        network.Reweigh();
    }

    public void Reset()
    {
        Scale(0);
        network.Reweigh();
    }

    private void Scale(double factor)
    {
        network.Charge(2L * raised.Count);
        foreach (Invariant invariant in raised) invariant.Weight = invariant.Weight < 1.01 ? 1 : 1 + (invariant.Weight - 1) * factor;
        raised.RemoveAll(static invariant => invariant.Weight == 1);
    }
}
