using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>All the inputs hold.</summary>
internal sealed class ConjunctionInvariant : BooleanInvariant
{
    private readonly Atom[] inputs;

    public ConjunctionInvariant(Network network, ConjunctionStatement gate, bool mayDefine) : base(network, gate.Result, mayDefine)
    {
        (inputs, IsSufficient, IsNecessary) = (gate.Inputs, gate.ImpliesInputs, gate.FollowsFromInputs);
        CountCell = network.Count(inputs, this);
    }

    /// <summary>The cell that counts the inputs that hold.</summary>
    public int CountCell { get; }

    protected override bool Compute() => Net[CountCell] == inputs.Length;

    protected override double Distance() => inputs.Length - Net[CountCell];

    protected override Proposal Toward(bool holds) => Net.ProposeFlip(inputs, holds);
}
