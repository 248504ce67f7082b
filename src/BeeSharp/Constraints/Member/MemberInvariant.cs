using BeeSharp.Engines.LocalSearch;

namespace BeeSharp.Kinds;

/// <summary>A variable has a certain value. A <see cref="MemberSwitch"/> wakes it.</summary>
internal sealed class MemberInvariant(Network network, MemberStatement statement, bool mayDefine)
    : BooleanInvariant(network, statement.Result, mayDefine)
{
    private readonly int variable = statement.Variable;

    public long Value { get; } = statement.Value;

    protected override bool Compute() => Net[variable] == Value;

    protected override Proposal Toward(bool holds) => holds ? new(variable, Value) : Net.ProposeOtherValue(variable);
}
