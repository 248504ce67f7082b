using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>
/// Of all the invariants about single values of a variable, wakes only those of the value that it leaves and the one that it takes.
/// </summary>
internal sealed class MemberSwitch : Invariant
{
    private readonly MemberInvariant[] invariants;
    private readonly ValueIndex index;

    private MemberSwitch(Network network, int variable, IEnumerable<MemberInvariant> all) : base(network)
    {
        invariants = [.. all.OrderBy(invariant => invariant.Value)];
        index = new([.. invariants.Select(invariant => invariant.Value)]);
        network.Watch(variable, new Dependency(DependencyKind.Notice, this));
        foreach (MemberInvariant invariant in invariants) network.Feed(this, invariant);
    }

    /// <summary>Adds the invariants of all the plan's <see cref="MemberStatement"/>s, with a switch for each variable.</summary>
    public static void AddAll(Network network, NetworkPlan plan)
    {
        MemberInvariant InvariantOf((int Index, MemberStatement Member) at) =>
            new(network, at.Member, plan.Defines(at.Index, at.Member.Result.Variable));
        foreach (var group in plan.All<MemberStatement>().GroupBy(pair => pair.Statement.Variable))
            _ = new MemberSwitch(network, group.Key, group.Select(InvariantOf));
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
