using System.Runtime.InteropServices;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>One copy of the sums, and of the parts of sums, that several linear constraints have.</summary>
internal static class SharedSums
{
    private const int MinPart = 3;

    /// <summary>Joins the bounds that hold on one sum, so that a &lt;= and a >= become an equation.</summary>
    public static void MergeEqualSums(Store store)
    {
        var bySum = new SignatureTable<Linear>();
        foreach (Linear linear in ModelPasses.OpenSums(store))
        {
            store.Budget.Charge(5L * linear.Sum.Terms.Length);
            List<long> key = bySum.NewKey();
            key.Add(store.Find(linear.Guard).Code);
            linear.Sum.Describe(key);
            if (!bySum.TryGet(out Linear? first))
            {
                bySum.Set(linear);
                continue;
            }
            store.Log.Source = linear.Source;
            first.Tighten(store, linear.Low, linear.High);
            linear.IsDone = store.Drop(Rule.SameSum) == Outcome.Done;
        }
    }

    /// <summary>Terms that occur in the same constraints, in the same proportions, become one integer.</summary>
    public static void ExtractCommonParts(Store store)
    {
        List<Linear> sums = [.. ModelPasses.OpenSums(store)
            .Where(linear => linear.Sum.Terms.Length >= MinPart && linear.AsAtMostOne(store) is null)];
        bool[] hasCompany = WithCompany(store, sums);
        var uses = new Dictionary<IntCell, List<(int Sum, long Factor)>>();
        for (int i = 0; i < sums.Count; i++)
        {
            store.Budget.Charge(5L * sums[i].Sum.Terms.Length);
            foreach (Term term in sums[i].Sum.Terms)
            {
                if (!hasCompany[term.Cell.Id]) continue;
                if (!uses.TryGetValue(term.Cell, out var list)) uses[term.Cell] = list = [];
                list.Add((i, term.Factor));
            }
        }

        var (byUses, parts) = (new SignatureTable<Part>(), new List<Part>());
        foreach (var (cell, list) in uses.Where(use => use.Value.Count > 1))
        {
            store.Budget.Charge(10L * list.Count);
            long weight = list.Aggregate(0L, (divisor, use) => Arithmetic.Gcd(divisor, use.Factor)) * Math.Sign(list[0].Factor);
            List<long> key = byUses.NewKey();
            foreach (var (sum, factor) in list) key.AddRange(sum, factor / weight);
            if (!byUses.TryGet(out Part? part))
            {
                byUses.Set(part = new([.. list.Select(use => (sums[use.Sum], use.Factor / weight))], new()));
                parts.Add(part);
            }
            part.Sum.Add(weight, new(cell));
        }
        foreach (Part part in parts.Where(IsWorthSharing)) Extract(store, part);
    }

    /// <summary>By their ids, the cells that may be in the same sums as enough others. It may show too many, but never too few.</summary>
    private static bool[] WithCompany(Store store, List<Linear> sums)
    {
        var fingerprints = new long[store.CellCount + 1];
        for (int i = 0; i < sums.Count; i++)
            foreach (Term term in sums[i].Sum.Terms) fingerprints[term.Cell.Id] = unchecked(fingerprints[term.Cell.Id] * 1_000_003 + i + 1);
        var counts = new Dictionary<long, int>();
        foreach (long fingerprint in fingerprints)
            if (fingerprint != 0) CollectionsMarshal.GetValueRefOrAddDefault(counts, fingerprint, out _)++;
        return Array.ConvertAll(fingerprints, fingerprint => counts.GetValueOrDefault(fingerprint) >= MinPart);
    }

    // A shared part is computed in full, so it must not be one that its users would have cut short.
    private static bool IsWorthSharing(Part part)
    {
        var (min, max) = part.Sum.Range();
        if (part.Sum.Terms.Length < MinPart || min < -Domain.Limit || max > Domain.Limit) return false;
        Int128 needed = 0;
        foreach (var (user, factor) in part.Users)
        {
            var (least, most) = user.Sum.Range();
            Int128 window = Int128.Min(user.High - least, most - user.Low) / Math.Abs(factor);
            int directions = user.Low > least && user.High < most ? 2 : 1;
            needed += directions * Int128.Min(window, max - min);
        }
        return needed > 2 * (max - min);
    }

    private static void Extract(Store store, Part part)
    {
        var (min, max) = part.Sum.Range();
        store.Log.Source = part.Users[0].Linear.Source;
        IntView total = store.NewInt((long)min, (long)max);
        foreach (var (user, factor) in part.Users) user.Substitute(store, part.Sum.Terms, factor, total);
        store.Post(Linear.Zero(Literal.True, part.Sum.Add(-1, total)));
        store.Log.Fired(Rule.SharedSum, "adds a common part once");
    }

    private sealed record Part((Linear Linear, long Factor)[] Users, LinearSum Sum);
}
