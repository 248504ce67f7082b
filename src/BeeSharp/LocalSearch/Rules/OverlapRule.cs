using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Rules;

/// <summary>One box of a packing overlaps no other. Each overlap counts by the shortest shift that would end it.</summary>
internal sealed class OverlapRule : Rule
{
    private const int Fields = 4;

    private readonly Box[] boxes;
    private readonly OverlapRule[] all;
    private readonly int own, seen, depth;

    private OverlapRule(Network network, Box[] boxes, OverlapRule[] all, int own, int seen) : base(network)
    {
        (this.boxes, this.all, this.own, this.seen, depth) = (boxes, all, own, seen, network.NewCells(1));
        for (int field = 0; field < Fields; field++)
        {
            network.Preset(seen + Fields * own + field, network.ValueOf(FieldOf(own, field)));
            network.Watch(FieldOf(own, field).Variable, new Watch(WatchKind.Notice, this, field));
        }
    }

    public static void AddAll(Network network, Packing packing)
    {
        var all = new OverlapRule[packing.Boxes.Length];
        int seen = network.NewCells(Fields * all.Length);
        for (int i = 0; i < all.Length; i++) all[i] = new(network, packing.Boxes, all, i, seen);
        foreach (OverlapRule rule in network.Budget.Each(all, ticks: 3L * all.Length))
            network.Preset(rule.depth, Enumerable.Range(0, all.Length).Sum(rule.Overlap));
    }

    public override void Notice(int slot, long before, long after)
    {
        Count(-1);
        Net.Write(seen + Fields * own + slot, Net.ValueOf(FieldOf(own, slot)));
        Count(1);
    }

    public override double Update() => Steps(Net[depth], Math.Max(1, Math.Min(Seen(own, 2), Seen(own, 3))));

    public override Wish Remedy()
    {
        for (int tries = 0, other = 0; tries < 2 * all.Length; tries++)
        {
            other = Net.NextPlace(other, tries, all.Length);
            if (Overlap(other) == 0) continue;
            int axis = Dice.Below(2);
            Affine position = FieldOf(own, axis), size = FieldOf(own, axis + 2);
            if (!size.IsConstant && Dice.OneIn(3)) return Net.WishFor(size, Seen(other, axis) - Seen(own, axis));
            return Net.WishFor(position, Seen(other, axis) + (Dice.OneIn(2) ? Seen(other, axis + 2) : -Seen(own, axis + 2)));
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
        foreach (OverlapRule other in all)
        {
            long change = sign * Overlap(other.own);
            if (change == 0) continue;
            Net.Write(depth, Net[depth] + change);
            Net.Write(other.depth, Net[other.depth] + change);
            Net.Wake(other);
        }
    }
}
