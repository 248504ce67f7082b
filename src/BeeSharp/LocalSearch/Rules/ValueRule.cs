using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>A variable has a certain value. A <see cref="ValueSwitch"/> wakes it.</summary>
internal sealed class ValueRule(Network network, HasValue statement, bool mayDefine) : Predicate(network, statement.Holds, mayDefine)
{
    private readonly int variable = statement.Variable;

    public long Value { get; } = statement.Value;

    protected override bool Compute() => Net[variable] == Value;

    protected override Wish Toward(bool holds) => holds ? new(variable, Value) : Net.Elsewhere(variable);
}
