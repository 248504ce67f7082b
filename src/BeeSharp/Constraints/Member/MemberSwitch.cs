using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// Of all the invariants about single values of a variable, wakes only those of the value that it leaves and the one that it takes.
/// </summary>
internal sealed class MemberSwitch : Invariant
{
    private readonly MemberInvariant[] invariants;
    private readonly ValueIndex index;

    public MemberSwitch(Network network, int variable, IEnumerable<MemberInvariant> all) : base(network)
    {
        invariants = [.. all.OrderBy(invariant => invariant.Value)];
        index = new([.. invariants.Select(invariant => invariant.Value)]);
        network.Watch(variable, new Dependency(DependencyKind.Notice, this));
        foreach (MemberInvariant invariant in invariants) network.Feed(this, invariant);
    }

    public override void OnChange(int slot, long before, long after)
    {
        WakeAll(before);
        WakeAll(after);
    }

    public override double Update() => 0;

    public override Proposal ProposeRepair() => default;

    private void WakeAll(long value)
    {
        for (int i = index.Of(value); i >= 0 && i < invariants.Length && invariants[i].Value == value; i++) Net.Wake(invariants[i]);
    }
}
