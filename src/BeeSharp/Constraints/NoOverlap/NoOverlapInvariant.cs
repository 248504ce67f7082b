using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>One box of a packing overlaps no other. Each overlap counts by the shortest shift that would end it.</summary>
internal sealed class NoOverlapInvariant : Invariant
{
    private const int Fields = 4;

    private readonly Rectangle[] boxes;
    private readonly NoOverlapInvariant[] all;
    private readonly int own, seen, depth;

    private NoOverlapInvariant(Network network, Rectangle[] boxes, NoOverlapInvariant[] all, int own, int seen) : base(network)
    {
        (this.boxes, this.all, this.own, this.seen, depth) = (boxes, all, own, seen, network.NewCells(1));
        for (int field = 0; field < Fields; field++)
        {
            network.Preset(seen + Fields * own + field, network.ValueOf(FieldOf(own, field)));
            network.Watch(FieldOf(own, field).Variable, new Dependency(DependencyKind.Notice, this, field));
        }
    }

    public static void AddAll(Network network, NoOverlapStatement packing)
    {
        var all = new NoOverlapInvariant[packing.Boxes.Length];
        int seen = network.NewCells(Fields * all.Length);
        for (int i = 0; i < all.Length; i++) all[i] = new(network, packing.Boxes, all, i, seen);
        foreach (NoOverlapInvariant invariant in network.Budget.Each(all, ticks: 3L * all.Length))
            network.Preset(invariant.depth, Enumerable.Range(0, all.Length).Sum(invariant.Overlap));
    }

    public override void OnChange(int slot, long before, long after)
    {
        Count(-1);
        Net.Write(seen + Fields * own + slot, Net.ValueOf(FieldOf(own, slot)));
        Count(1);
    }

    public override double Update() => Steps(Net[depth], Math.Max(1, Math.Min(Seen(own, 2), Seen(own, 3))));

    public override Proposal ProposeRepair()
    {
        for (int tries = 0, other = 0; tries < 2 * all.Length; tries++)
        {
            other = Net.NextPlace(other, tries, all.Length);
            if (Overlap(other) == 0) continue;
            int axis = Random.Below(2);
            Affine position = FieldOf(own, axis), size = FieldOf(own, axis + 2);
            if (!size.IsConstant && Random.OneIn(3)) return Net.Propose(size, Seen(other, axis) - Seen(own, axis));
            return Net.Propose(position, Seen(other, axis) + (Random.OneIn(2) ? Seen(other, axis + 2) : -Seen(own, axis + 2)));
        }
        return default;
    }

    private Affine FieldOf(int box, int field) =>
        field switch { 0 => boxes[box].X, 1 => boxes[box].Y, 2 => boxes[box].Width, _ => boxes[box].Height };

    private long Seen(int box, int field) => Net[seen + Fields * box + field];

    private long Overlap(int other)
    {
        long across = Along(other, 0);
        return other == own || across <= 0 ? 0 : Math.Clamp(Along(other, 1), 0, Math.Min(across, int.MaxValue));
    }

    private long Along(int other, int axis) =>
        Math.Min(Seen(own, axis) + Seen(own, axis + 2) - Seen(other, axis), Seen(other, axis) + Seen(other, axis + 2) - Seen(own, axis));

    private void Count(int sign)
    {
        Net.Charge(3L * all.Length);
        Net.Wake(this);
        foreach (NoOverlapInvariant other in all)
        {
            long change = sign * Overlap(other.own);
            if (change == 0) continue;
            Net.Write(depth, Net[depth] + change);
            Net.Write(other.depth, Net[other.depth] + change);
            Net.Wake(other);
        }
    }
}
