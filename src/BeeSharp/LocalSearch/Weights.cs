using BeeSharp.LocalSearch.State;

namespace BeeSharp.LocalSearch;

/// <summary>A rule that stays violated gains weight, so a local minimum fills up. Old gains fade.</summary>
internal sealed class Weights(Network network)
{
    private const double Gain = 0.4, Fade = 0.95;
    private const int FadeInterval = 32;

    private readonly List<Rule> raised = new(network.Rules.Count);
    private long rounds;

    public void Raise()
    {
        foreach (Rule rule in network.Violated)
        {
            if (rule.Weight == 1) raised.Add(rule);
            rule.Weight += Gain;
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
        foreach (Rule rule in raised) rule.Weight = rule.Weight < 1.01 ? 1 : 1 + (rule.Weight - 1) * factor;
        raised.RemoveAll(static rule => rule.Weight == 1);
    }
}
