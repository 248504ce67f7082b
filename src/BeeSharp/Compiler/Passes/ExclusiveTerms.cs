using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Compiler;

/// <summary>
/// Booleans of which at most one holds enter a weighted sum as one integer, whose direct bits they are. The sum's bounds then count the
/// heaviest of them and not all, and there is nothing to add up among them (Bofill, Coll, Nightingale, Suy, Ulrich-Oltean and Villaret).
/// </summary>
internal static class ExclusiveTerms
{
    public static void Group(Store store)
    {
        List<(Linear Linear, AtMostOne? AsAtMostOne)> sums =
            [.. ModelPasses.OpenSums(store).Select(linear => (linear, linear.AsAtMostOne(store)))];
        if (sums.TrueForAll(sum => sum.AsAtMostOne is not null || sum.Linear.Sum.Terms.Length <= 2)) return;

        var groupsOf = new Dictionary<Literal, List<Exclusive>>();
        void Enrol(Literal[] literals, bool isExact)
        {
            var group = new Exclusive(literals.Length, isExact);
            foreach (Literal literal in literals.Select(store.Find).Distinct())
            {
                if (!groupsOf.TryGetValue(literal, out List<Exclusive>? groups)) groupsOf[literal] = groups = [];
                groups.Add(group);
            }
        }
        foreach (AtMostOne atMostOne in sums.Select(sum => sum.AsAtMostOne).OfType<AtMostOne>())
            Enrol([.. atMostOne.Literals], atMostOne.IsExact);
        foreach (IntCell cell in store.CellsWithBits)
        {
            Literal[] direct = [.. cell.Unary!.Slots.ToArray().Select(slot => slot.Equal).Where(bit => bit != Literal.None)];
            if (direct.Length > 1) Enrol(direct, direct.Length == cell.Size);
        }

        foreach (var (linear, _) in sums.Where(sum => sum.AsAtMostOne is null && sum.Linear.Sum.Terms.Length > 2 && groupsOf.Count > 0))
            if (linear.IsOpen(store)) Regroup(store, linear, groupsOf);
    }

    private static void Regroup(Store store, Linear linear, Dictionary<Literal, List<Exclusive>> groupsOf)
    {
        var candidates = new Dictionary<Exclusive, List<(Term Term, Literal Literal, long Gain)>>();
        foreach (Term term in linear.Sum.Terms)
        {
            if (term.Cell.Size != 2 || Int128.Abs(term.Min) + term.Span > Domain.Limit >> 16) continue;
            Literal raised = store.Find(Linear.IsRaised(store, term));
            foreach (bool negate in (ReadOnlySpan<bool>)[false, true])
            {
                if (!groupsOf.TryGetValue(raised ^ negate, out List<Exclusive>? groups)) continue;
                foreach (Exclusive group in groups)
                {
                    if (!candidates.TryGetValue(group, out var members)) candidates[group] = members = [];
                    if (members.Count == 0 || members[^1].Term != term)
                        members.Add((term, raised ^ negate, (long)(negate ? -term.Span : term.Span)));
                }
            }
        }

        if (candidates.Count == 0) return;
        var taken = new HashSet<IntCell>();
        var parts = new List<Term>();
        store.Log.Source = linear.Source;
        foreach (var (group, all) in candidates.Where(pair => pair.Value.Count > 1).OrderByDescending(pair => pair.Value.Count))
        {
            var members = all.FindAll(member => !taken.Contains(member.Term.Cell));
            if (members.Count is < 2 or >= 1 << 16) continue;
            taken.UnionWith(members.Select(member => member.Term.Cell));

            bool oneHolds = group.IsExact && members.Count == group.Size;
            IntView gain = store.NewInt(Domain.Of(members.Select(member => member.Gain).Concat(oneHolds ? [] : [0])).Ranges);
            if (store.Audit is { } audit && members.TrueForAll(member => audit.Witness.Of(member.Literal) is not null))
                audit.Expect(gain, members.Sum(member => audit.Witness.Of(member.Literal) == true ? member.Gain : 0), "a gain");
            store.PreferDirect(gain);
            foreach (var same in members.GroupBy(member => member.Gain, member => !member.Literal))
                store.Post(new Conjunction(!store.Is(gain, same.Key), [.. same], Direction.Both));

            long idle = members.Sum(member => (long)member.Term.Min - Math.Min(member.Gain, 0));
            linear.Sum.Add(1, gain + idle);
            Store.Watch(linear, gain);
            parts.AddRange(members.Select(member => member.Term));
            store.Log.Fired(Rule.ExclusiveTerms, "makes one term of Booleans that exclude each other");
        }
        if (parts.Count > 0) linear.Substitute(store, [.. parts], 1, 0);
    }

    private sealed class Exclusive(int size, bool isExact)
    {
        public int Size => size;

        public bool IsExact => isExact;
    }
}
