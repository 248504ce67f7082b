using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The first atom holds if an even number of the others do.</summary>
internal sealed class ParityInvariant : BooleanInvariant
{
    private readonly Atom[] inputs;
    private readonly int count;

    public ParityInvariant(Network network, ParityStatement odd, bool mayDefine)
        : base(network, odd.Result, mayDefine)
    {
        inputs = [.. odd.Atoms.Skip(1)];
        count = network.Count(inputs, this);
    }

    protected override bool Compute() => (Net[count] & 1) == 0;

    protected override Proposal Toward(bool holds) => Net.ProposeFlip(inputs, toHold: Net[count] <= Random.Below(inputs.Length));
}
