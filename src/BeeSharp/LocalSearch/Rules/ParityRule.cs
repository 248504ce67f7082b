using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>The first atom holds if an even number of the others do.</summary>
internal sealed class ParityRule : Predicate
{
    private readonly Atom[] inputs;
    private readonly int count;

    public ParityRule(Network network, Odd odd, bool mayDefine) : base(network, odd.Atoms.FirstOrDefault(Atom.False), mayDefine)
    {
        inputs = [.. odd.Atoms.Skip(1)];
        count = network.Count(inputs, this);
    }

    protected override bool Compute() => (Net[count] & 1) == 0;

    protected override Wish Toward(bool holds) => Net.Turn(inputs, toHold: Net[count] <= Dice.Below(inputs.Length));
}
