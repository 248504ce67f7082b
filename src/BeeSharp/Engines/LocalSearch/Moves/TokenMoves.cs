using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Families of 0/1 variables, each with a fixed number of tokens. A token goes to another place of its family, and whoever held that place
/// takes the one that it left. So a lecture changes its period and its room at once, or swaps both with another.
/// </summary>
internal sealed class TokenMoves : ImplicitConstraint
{
    // It looks at so many targets for one that breaks no exclusion.
    private const int Looks = 24, Nobody = 0;

    // The cell of an exclusion adds up this and the place of each token in it, so it names a lone one.
    private const long One = 1L << 32;

    private readonly Family[] families;
    private readonly int[] familyOf, firstTokens;
    private readonly int[][] kin, exclusionsOf;
    private readonly PackedRows<int> kinOf;
    private readonly Dictionary<(int Exclusion, int Family), int> placeIn = [];
    private readonly bool[] isOfPlaces;
    private readonly int occupants;

    // A generous guess at what a move can save apart from the costs of its places.
    private readonly double saving;

    /// <param name="network">Where they are.</param>
    /// <param name="families">They share no place.</param>
    /// <param name="groupOf">For each place, a variable that holds whenever it does, or else itself; 0 for any other variable.</param>
    /// <param name="exclusions">Places and groups of which at most one may hold.</param>
    /// <param name="kin">Places of one family that some statement has together, such as those in one room.</param>
    public TokenMoves(Network network, Family[] families, int[] groupOf, int[][] exclusions, int[][] kin) : base(network)
    {
        (this.families, this.kin, familyOf) = (families, kin, new int[groupOf.Length]);
        (kinOf, occupants) = (PackedRows.Of(kin).Transposed(groupOf.Length), network.NewCells(exclusions.Length));
        PackedRows<int> own = PackedRows.Of(exclusions).Transposed(groupOf.Length);
        (exclusionsOf, isOfPlaces) = (new int[groupOf.Length][], Array.ConvertAll(exclusions, members => groupOf[members[0]] != 0));
        firstTokens = Array.ConvertAll(families, family => network.NewCells(family.Tokens));
        foreach (var (number, family) in families.Index())
        {
            foreach (int place in network.Budget.Each(family.Places, ticks: 60))
            {
                (familyOf[place], exclusionsOf[place]) = (number, [.. own[groupOf[place]].Union(own[place])]);
                foreach (int exclusion in own[place]) placeIn[(exclusion, number)] = place;
            }
        }
        saving = 2.0 * Enumerable.Range(0, groupOf.Length).Max(x => groupOf[x] == 0 ? Math.Abs(network.CostFactor(x)) : 0);
    }

    public override IEnumerable<int> Variables => families.SelectMany(family => family.Places);

    public int Count => families.Sum(family => family.Tokens);

    // The families with the least room choose first.
    public override void Start()
    {
        foreach (int family in Enumerable.Range(0, families.Length).OrderBy(i => families[i].Places.Length / families[i].Tokens))
        {
            int[] places = [.. families[family].Places];
            Random.Shuffle<int>(places);
            for (int token = 0; token < families[family].Tokens; token++)
            {
                int free = Array.Find(places, place => Net[place] == 0 && IsOpen(place, Nobody, Nobody));
                Put(firstTokens[family] + token, free != Nobody ? free : Array.Find(places, place => Net[place] == 0));
            }
        }
    }

    public override void Load(ReadOnlySpan<long> values)
    {
        foreach (var (family, (tokens, places)) in families.Index())
        {
            for (int next = 0, token = firstTokens[family]; token < firstTokens[family] + tokens; token++)
            {
                while (next < places.Length && (values[places[next]] == 0 || Net[places[next]] != 0)) next++;
                if (next < places.Length && values[(int)Net[token]] == 0) Put(token, places[next]);
            }
        }
    }

    public override double MoveAtRandom(int variable, double allowance)
    {
        MoveAway(AnyToken(familyOf[variable]), allowance + saving);
        return 0;
    }

    public override Proposal Apply(Proposal proposal)
    {
        if (proposal.Value == 0) MoveAway(TokenAt(proposal.Variable), double.PositiveInfinity);
        else TryMove(AnyToken(familyOf[proposal.Variable]), proposal.Variable, double.PositiveInfinity, mayClash: true);
        return default;
    }

    private int AnyToken(int family) => firstTokens[family] + Random.Below(families[family].Tokens);

    private int TokenAt(int place)
    {
        int token = firstTokens[familyOf[place]];
        while (Net[token] != place) token++;
        Net.Charge(token - firstTokens[familyOf[place]]);
        return token;
    }

    private void MoveAway(int token, double most)
    {
        int from = (int)Net[token];
        ArraySegment<int> related = kinOf[from];
        int[] targets = related.Count == 0 || Random.OneIn(3) ? families[familyOf[from]].Places : kin[related[Random.Below(related.Count)]];
        for (int look = 1; look <= Looks; look++)
            if (TryMove(token, targets[Random.Below(targets.Length)], most, mayClash: look == Looks && Net.CostWeight == 0)) return;
    }

    private bool TryMove(int token, int to, double most, bool mayClash)
    {
        int from = (int)Net[token], holder = Nobody, back = Nobody;
        Net.Charge(12);
        if (Net[to] != 0) return false;
        foreach (int exclusion in exclusionsOf[to])
        {
            long lone = Net[occupants + exclusion] - One;
            if (isOfPlaces[exclusion] && lone is > 0 and < One && familyOf[lone] != familyOf[from]) holder = (int)lone;
        }
        if (holder != Nobody && (back = PlaceLike(from, familyOf[holder])) == Nobody) holder = Nobody;
        double rise = Net.CostFactor(to) - Net.CostFactor(from) + Net.CostFactor(back) - Net.CostFactor(holder);
        if (!mayClash && (rise > most || !IsOpen(to, from, holder) || (back != Nobody && !IsOpen(back, from, holder)))) return false;
        Put(token, to);
        if (back != Nobody) Put(TokenAt(holder), back);
        return true;
    }

    /// <summary>A free place of a family that the given one excludes.</summary>
    private int PlaceLike(int place, int family)
    {
        Net.Charge(10);
        foreach (int exclusion in exclusionsOf[place])
            if (isOfPlaces[exclusion] && placeIn.TryGetValue((exclusion, family), out int other) && Net[other] == 0) return other;
        return Nobody;
    }

    /// <summary>Whether nothing excludes the place, once the tokens of two others have left.</summary>
    private bool IsOpen(int place, int leaving, int alsoLeaving)
    {
        Net.Charge(exclusionsOf[place].Length);
        foreach (int exclusion in exclusionsOf[place])
            if (Net[occupants + exclusion] is not 0 and var held && held != One + leaving && held != One + alsoLeaving) return false;
        return true;
    }

    private void Put(int token, int place)
    {
        if (Net[token] != Nobody) Set((int)Net[token], 0);
        Net.Write(token, place);
        Set(place, 1);
    }

    private void Set(int place, int value)
    {
        Net.Set(place, value);
        foreach (int exclusion in exclusionsOf[place])
            Net.Write(occupants + exclusion, Net[occupants + exclusion] + (2 * value - 1) * (One + place));
    }

    public sealed record Family(int Tokens, int[] Places);
}
