using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// A side that inequalities only push up, such as an arrival time, takes the least value that they allow. It stops at the end of its
/// domain, so a late arrival is penalised once and not at each later stop. Moves can raise its floor, which makes it wait.
/// </summary>
internal sealed class LeastValueInvariant : Invariant
{
    private const long NoNeed = -Domain.Limit;

    private readonly Affine own, floor;
    private readonly Push[] pushes;
    private readonly int needs;
    private readonly double unit;

    /// <summary>Each of the sums has a lower bound only, and the side among its terms.</summary>
    public LeastValueInvariant(Network network, Side side, int floorVariable, IReadOnlyList<LinearStatement> sums) : base(network)
    {
        (own, floor, needs) = (Affine.Of(side), Affine.Of(floorVariable), network.NewCells(sums.Count));
        network.DefineOrWatch(own.Variable, this, mayDefine: true);
        network.Watch(floorVariable, this);
        pushes = [.. sums.Select((sum, i) => new Push(this, sum, needs + i))];
        unit = Math.Max(1, (network.Max(own.Variable) - network.Min(own.Variable)) / 8.0);
    }

    public override double Update()
    {
        long need = Need();
        Net.Follow(own.Variable, Net.Reaching(own, Math.Max(need, Net.ValueOf(floor)), upwards: true));
        if (need <= Net.ValueOf(own)) return 0;
        double violation = 0;
        foreach (Push push in pushes) violation = Math.Max(violation, Steps(push.Shortfall, push.IsByAmounts ? unit : push.Unit));
        return violation;
    }

    public override Proposal ProposeRepair() => Lower(Net.ValueOf(own));

    public override Proposal ProposeCause(Proposal proposal)
    {
        long target = own.IsNegated ? -proposal.Value : proposal.Value;
        return target > Net.ValueOf(own) || Net.ValueOf(floor) > Need() ? new(floor.Variable, target) : Lower(target);
    }

    private long Need()
    {
        long need = NoNeed;
        for (int i = 0; i < pushes.Length; i++) need = Math.Max(need, Net[needs + i]);
        Net.Charge(pushes.Length / 2);
        return need;
    }

    private Proposal Lower(long target)
    {
        for (int tries = 0, i = 0; tries < pushes.Length + 8; tries++)
        {
            i = Net.NextPlace(i, tries, pushes.Length);
            if (Net[needs + i] > target && Net[needs + i] >= Net.ValueOf(own)) return pushes[i].Relief(target);
        }
        return default;
    }

    /// <summary>Keeps what one sum needs of the side in a cell.</summary>
    private sealed class Push : Invariant
    {
        private readonly LeastValueInvariant owner;
        private readonly Atom guard;
        private readonly TermTotal rest;
        private readonly long low, factor;
        private readonly int need;

        public Push(LeastValueInvariant owner, LinearStatement sum, int need) : base(owner.Net)
        {
            (this.owner, this.need, guard, low) = (owner, need, sum.Guard, (long)sum.Low!);
            factor = Array.Find(sum.Terms, term => term.Side == owner.own.Side).Factor;
            rest = new(Net, Array.FindAll(sum.Terms, term => term.Side != owner.own.Side), this, guard);
            (Unit, IsByAmounts) = (TermTotal.UnitOf(Net, rest.Terms), guard.Variable != 0 && factor == 1);
            Net.Preset(need, NoNeed);
            Net.Watch(guard.Variable, this);
            Net.Feed(this, owner);
        }

        public double Unit { get; }

        /// <summary>Whether its shortfall is best measured against the range of the side, as with times and loads along a route.</summary>
        public bool IsByAmounts { get; }

        public long Shortfall => Net[need] > Net.ValueOf(owner.own) ? ShortfallAt(Net.ValueOf(owner.own)) : 0;

        public override double Update()
        {
            long value = Net.Holds(guard) ? new Affine(Side.Of(1), factor, rest.TotalIn(Net)).AtLeast(low).Value : NoNeed;
            if (value == Net[need] && value <= Net.ValueOf(owner.own)) return 0;
            Net.Write(need, value);
            Net.Wake(owner);
            return 0;
        }

        public override Proposal ProposeRepair() => default;

        public Proposal Relief(long target) => guard.Variable != 0 && (rest.Terms.Length == 0 || Random.OneIn(2))
            ? Proposal.For(!guard)
            : Net.ProposeShift(rest.Terms, ShortfallAt(target));

        private long ShortfallAt(long value) => low - rest.TotalIn(Net) - factor * value;
    }
}
