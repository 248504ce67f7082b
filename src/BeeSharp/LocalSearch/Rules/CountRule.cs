using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>The number of atoms that hold lies between two bounds: a clause, an at-most-one or an exactly-one.</summary>
internal sealed class CountRule : Rule
{
    private readonly Atom[] atoms;
    private readonly int count, least, most;

    public CountRule(Network network, Atom[] atoms, int least, int most) : base(network) =>
        (this.atoms, this.least, this.most, count) = (atoms, least, most, network.Count(atoms, this));

    public override double Update() => Foresee(0);

    public override double Foresee(long change) => Math.Max(0, Math.Max(least - Net[count] - change, Net[count] + change - most));

    public override Wish Remedy() => Net.Turn(atoms, toHold: Net[count] < least);
}
