using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>All the inputs hold.</summary>
internal sealed class GateRule : Predicate
{
    private readonly Atom[] inputs;

    public GateRule(Network network, Gate gate, bool mayDefine) : base(network, gate.Result, mayDefine)
    {
        (inputs, IsSufficient, IsNecessary) = (gate.Inputs, gate.ImpliesInputs, gate.FollowsFromInputs);
        CountCell = network.Count(inputs, this);
    }

    /// <summary>The cell that counts the inputs that hold.</summary>
    public int CountCell { get; }

    protected override bool Compute() => Net[CountCell] == inputs.Length;

    protected override double Distance() => inputs.Length - Net[CountCell];

    protected override Wish Toward(bool holds) => Net.Turn(inputs, holds);
}
