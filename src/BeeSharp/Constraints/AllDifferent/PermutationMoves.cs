using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Different integers that only ever swap values. If there are more values than items, the spare ones have no holder.</summary>
internal sealed class PermutationMoves : ImplicitConstraint, ISequence
{
    // Most swaps are between close values, since a sum that is nearly right needs no more.
    private const int Reach = 3, NearInTen = 6;

    private const int Nobody = -1;

    private readonly Placement[] placements;
    private readonly long[] values;
    private readonly ValueIndex ranks;
    private readonly int[] placeOf;
    private readonly int holders;

    /// <summary>The values rise. <paramref name="placeOf"/> is shared by all structures, and gets each variable's position.</summary>
    public PermutationMoves(Network network, Affine[] items, long[] values, int[] placeOf) : base(network)
    {
        (this.values, ranks, this.placeOf, holders) = (values, new(values), placeOf, network.NewCells(values.Length));
        placements = Array.ConvertAll(items, item => new Placement(network, item, owns: true, isGraded: true));
        foreach (var (i, item) in items.Index()) placeOf[item.Variable] = i;
    }

    public override IEnumerable<int> Variables => placements.Select(placement => placement.Owned);

    // Items with few values choose first.
    public override void Start()
    {
        const int Patience = 64;
        int[] free = [.. Enumerable.Range(0, values.Length)];
        Random.Shuffle<int>(free);
        for (int rank = 0; rank < values.Length; rank++) Net.Write(holders + rank, Nobody);
        int taken = 0;
        foreach (int item in Enumerable.Range(0, placements.Length).OrderBy(item => Net.Domains[placements[item].Owned].Count))
        {
            int found = taken;
            while (found < Math.Min(free.Length - 1, taken + Patience) && !placements[item].Fits(values[free[found]])) found++;
            (free[taken], free[found]) = (free[found], free[taken]);
            Give(free[taken++], item);
        }
    }

    public override void Load(ReadOnlySpan<long> solution)
    {
        for (int item = 0; item < placements.Length; item++) Swap(item, ranks.Of(placements[item].Item.ValueIn(solution)));
    }

    public override double MoveAtRandom(int variable, double allowance)
    {
        int item = placeOf[variable], shift = Random.Below(2 * Reach) - Reach;
        Swap(item, Random.Below(10) < NearInTen
            ? ranks.Of(placements[item].Value) + (shift < 0 ? shift : shift + 1) : Random.Below(values.Length));
        return 0;
    }

    public override Proposal Apply(Proposal proposal)
    {
        Swap(placeOf[proposal.Variable], ranks.Of(placements[placeOf[proposal.Variable]].Item.Given(proposal.Value)));
        return default;
    }

    /// <summary>Reverses or rotates a stretch, either of the items or of the values, since a sequence can be written both ways.</summary>
    public void Rearrange()
    {
        bool isByItem = Random.OneIn(2);
        int count = isByItem ? placements.Length : values.Length, span = (int)Random.Stride(count - 1);
        int first = Random.Below(count - span), last = first + span;
        if (Random.OneIn(2))
        {
            int cut = Random.OneIn(2) ? first + (int)Random.Stride(span) : last + 1 - (int)Random.Stride(span);
            Reverse(first, cut - 1, isByItem);
            Reverse(cut, last, isByItem);
        }
        Reverse(first, last, isByItem);
    }

    private void Reverse(int first, int last, bool isByItem)
    {
        for (; first < last; first++, last--)
        {
            if (isByItem) Swap(first, ranks.Of(placements[last].Value));
            else if (Net[holders + first] != Nobody) Swap((int)Net[holders + first], last);
            else if (Net[holders + last] != Nobody) Swap((int)Net[holders + last], first);
        }
    }

    private void Swap(int item, int rank)
    {
        if (rank < 0 || rank >= values.Length || Net[holders + rank] == item) return;
        Give(ranks.Of(placements[item].Value), (int)Net[holders + rank]);
        Give(rank, item);
    }

    private void Give(int rank, int item)
    {
        Net.Write(holders + rank, item);
        if (item != Nobody) placements[item].Take(values[rank]);
    }
}
