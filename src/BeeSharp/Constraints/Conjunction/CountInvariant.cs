using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The number of atoms that hold lies between two bounds: a clause, an at-most-one or an exactly-one.</summary>
internal sealed class CountInvariant : Invariant
{
    private readonly Atom[] atoms;
    private readonly int count, least, most;

    public CountInvariant(Network network, Atom[] atoms, int least, int most) : base(network) =>
        (this.atoms, this.least, this.most, count) = (atoms, least, most, network.Count(atoms, this));

    public override double Update() => ViolationAfter(0);

    public override double ViolationAfter(long change) => Math.Max(0, Math.Max(least - Net[count] - change, Net[count] + change - most));

    public override Proposal ProposeRepair() => Net.ProposeFlip(atoms, toHold: Net[count] < least);
}
