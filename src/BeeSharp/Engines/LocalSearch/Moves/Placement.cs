using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// The value that a permutation or a tour gives one of its items. If the item cannot take it, that is a violation, so those moves need
/// not know of domains, constants or shared variables.
/// </summary>
internal sealed class Placement : Invariant
{
    private readonly int value;
    private readonly bool owns, isGraded;

    public Placement(Network network, Affine item, bool owns, bool isGraded) : base(network)
    {
        (Item, this.owns, this.isGraded, value) = (item, owns, isGraded, network.NewCells(1));
        if (!owns) network.Watch(item.Variable, this);
    }

    public Affine Item { get; }

    public long Value => Net[value];

    /// <summary>The variable that it alone sets, or 0.</summary>
    public int Owned => owns ? Item.Variable : 0;

    public bool Fits(long wanted) =>
        Item.IsConstant ? Item.Offset == wanted : Item.Given(Net.Reaching(Item, wanted, upwards: true)) == wanted;

    public void Take(long wanted)
    {
        Net.Write(value, wanted);
        if (owns) Net.Set(Item.Variable, Net.Reaching(Item, wanted, upwards: true));
        Net.Report(this, Update());
        Net.Charge(5);
    }

    public override double Update() => Value == Net.ValueOf(Item) ? 0 : isGraded ? Steps(Math.Abs(Value - Net.ValueOf(Item)), 1) : 1;

    public override Proposal ProposeRepair() => owns ? Net.ProposeOtherValue(Item.Variable) : Net.Propose(Item, Value);
}
