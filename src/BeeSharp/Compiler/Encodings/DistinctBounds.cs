using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// Bounds on parts of a sum whose integers must differ: three different digits add up to at least 6, not 3.
/// Terms count from their least values, and a part is a bit mask over the terms.
/// </summary>
internal sealed class DistinctBounds
{
    public const int MaxTerms = 64;

    private readonly long[] spans;
    private readonly List<(Member[] Rising, Member[] Falling)> groups = [];

    private DistinctBounds(ReadOnlySpan<Term> terms)
    {
        spans = new long[terms.Length];
        var byGroup = new Dictionary<(object, bool), List<Member>>();
        for (int i = 0; i < terms.Length; i++)
        {
            spans[i] = (long)terms[i].Span;
            foreach (var (group, given) in terms[i].Cell.DistinctGroups ?? [])
            {
                IntView view = given.Resolved;
                bool rises = terms[i].Factor > 0 == view.Scale > 0;
                if (!byGroup.TryGetValue((group, rises), out List<Member>? members)) byGroup[(group, rises)] = members = [];
                if (members.Count == 0 || members[^1].Index != i) members.Add(new(i, Math.Abs(terms[i].Factor), rises ? view : -view));
            }
        }

        // Each term counts in one group only, and the largest groups choose first.
        ulong taken = 0;
        foreach (List<Member> candidates in byGroup.Values.OrderByDescending(members => members.Count))
        {
            Member[] members = InLowestTerms([.. candidates.Where(member => (taken >> member.Index & 1) == 0)]);
            if (members.Length < 2) continue;
            foreach (Member member in members) taken |= 1UL << member.Index;
            groups.Add((ByMin(members), ByMin(members.Select(member => member with { Value = -member.Value }))));
        }
    }

    /// <summary>Null if no two terms are known to differ. The terms are normalised, and their spans add up within the range.</summary>
    public static DistinctBounds? Of(Store store, ReadOnlySpan<Term> terms)
    {
        if (!store.Options.Uses(Technique.DistinctSums) || terms.Length > MaxTerms) return null;
        int candidates = 0;
        foreach (Term term in terms) candidates += term.Cell.DistinctGroups is null ? 0 : 1;
        return candidates >= 2 && new DistinctBounds(terms) is { groups.Count: > 0 } bounds ? bounds : null;
    }

    public (long Min, long Max) Range(ulong part)
    {
        Int128 min = 0, max = 0;
        for (int i = 0; i < spans.Length; i++) max += (part >> i & 1) == 0 ? 0 : spans[i];
        foreach (var (rising, falling) in groups)
        {
            min += Crowding(rising, part);
            max -= Crowding(falling, part);
        }
        return ((long)Int128.Min(min, Domain.Limit), (long)Int128.Max(max, -1));
    }

    // Divides out the scale that the views have in common, and turns each weight on a cell into a weight on its view.
    private static Member[] InLowestTerms(Member[] members)
    {
        if (members.Length < 2 || Array.Exists(members, member => member.Value.Bounds.Magnitude > Domain.Limit / 2)) return [];
        long origin = members[0].Value.Min;
        long divisor = members.Aggregate(0L,
            (common, member) => Arithmetic.Gcd(Arithmetic.Gcd(common, member.Value.Scale), member.Value.Min - origin));
        return
        [
            .. from member in members
               let scaled = new IntView(member.Value.Cell, member.Value.Scale / divisor, 0)
               where member.Weight % scaled.Scale == 0
               select new Member(member.Index, member.Weight / Math.Abs(scaled.Scale),
                   scaled - scaled.Min + (member.Value.Min - origin) / divisor),
        ];
    }

    private static Member[] ByMin(IEnumerable<Member> members) => [.. members.OrderBy(member => member.Value.Min)];

    // What it costs at least that the members cannot all sit at their least values. Unequal weights are peeled off in layers.
    private static Int128 Crowding(Member[] members, ulong part)
    {
        Int128 cost = 0;
        for (long peeled = 0; ;)
        {
            long weight = long.MaxValue, free = long.MinValue;
            Int128 pushed = 0;
            foreach (Member member in members)
            {
                if ((part >> member.Index & 1) == 0 || member.Weight <= peeled) continue;
                weight = Math.Min(weight, member.Weight);
                free = NextValue(members, Math.Max(free, member.Value.Min));
                pushed += free++ - (Int128)member.Value.Min;
            }
            if (pushed == 0) return cost;
            cost += pushed * (weight - peeled);
            peeled = weight;
        }
    }

    // Skips the values that no member of the group can take.
    private static long NextValue(Member[] members, long from)
    {
        long next = long.MaxValue;
        foreach (Member member in members)
        {
            if (member.Value.Max >= from) next = Math.Min(next, member.Value.Above(from - 1));
            if (next == from) break;
        }
        return next == long.MaxValue ? from : next;
    }

    private readonly record struct Member(int Index, long Weight, IntView Value);
}
