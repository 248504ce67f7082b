using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>
/// Of all the rules about single values of a variable, wakes only those of the value that it leaves and the one that it takes.
/// </summary>
internal sealed class ValueSwitch : Rule
{
    private readonly ValueRule[] rules;
    private readonly ValueIndex index;

    public ValueSwitch(Network network, int variable, IEnumerable<ValueRule> all) : base(network)
    {
        rules = [.. all.OrderBy(rule => rule.Value)];
        index = new([.. rules.Select(rule => rule.Value)]);
        network.Watch(variable, new Watch(WatchKind.Notice, this));
        foreach (ValueRule rule in rules) network.Feed(this, rule);
    }

    public override void Notice(int slot, long before, long after)
    {
        WakeAll(before);
        WakeAll(after);
    }

    public override double Update() => 0;

    public override Wish Remedy() => default;

    private void WakeAll(long value)
    {
        for (int i = index.Of(value); i >= 0 && i < rules.Length && rules[i].Value == value; i++) Net.Wake(rules[i]);
    }
}
