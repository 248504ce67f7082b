using BeeSharp.LocalSearch.Scheduling;
using BeeSharp.Statements;
using BeeSharp.Storage;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>
/// Finds what a <see cref="Schedule"/> can place: the starts of tasks, times that are kept apart in pairs, and whatever waits for those.
/// </summary>
internal sealed class ScheduleFinder(Draft draft)
{
    private readonly Lags lags = new(draft);
    private readonly PackedRows<int> uses = draft.Uses();
    private readonly Dictionary<int, Sketch> sketches = [];
    private readonly List<Facility> facilities = [];

    public static void ReserveStarts(Draft draft, Func<int, bool> isResult)
    {
        foreach (Affine start in draft.All<Resource>().SelectMany(pair => pair.Statement.Tasks, (_, task) => task.Start))
        {
            if (IsPlain(start) && draft.Roles[start.Variable] == Role.Free && !isResult(start.Variable))
                draft.Roles[start.Variable] = Role.Start;
        }
    }

    /// <summary>Takes the statements that the schedule will keep.</summary>
    public (Chore[] Chores, Facility[] Facilities) Take()
    {
        foreach (var (index, resource) in draft.All<Resource>()) TakeResource(index, resource);
        foreach (var (index, clause) in draft.All<Clause>()) TakeEitherOr(index, clause);
        for (int variable = 1; variable < uses.Count; variable++) TakeOrderBit(variable);
        if (sketches.Count > 0) TakeLinks();
        foreach (int variable in sketches.Keys) draft.Roles[variable] = Role.Structured;
        Chore[] chores =
        [
            .. sketches.OrderBy(pair => pair.Value.Number).Select(pair =>
                new Chore(pair.Key, draft.NewFloor(2 * pair.Key), [.. pair.Value.Links], [.. pair.Value.Rivals], [.. pair.Value.Uses])),
        ];
        return (chores, [.. facilities]);
    }

    private static bool IsPlain(Affine start) => start.Scale == 1 && !start.IsNegated;

    private Sketch SketchOf(int variable) =>
        sketches.TryGetValue(variable, out Sketch? sketch) ? sketch : sketches[variable] = new(sketches.Count, [], [], []);

    private void TakeResource(int index, Resource resource)
    {
        ILookup<bool,
            Activity> byFreedom = resource.Tasks.ToLookup(task => IsPlain(task.Start) && draft.Roles[task.Start.Variable] == Role.Start);
        if (!byFreedom[true].Any()) return;
        foreach (var (start, duration, demand) in byFreedom[true])
            SketchOf(start.Variable).Uses.Add(new(facilities.Count, start.Offset, duration, demand));
        facilities.Add(new(resource.Capacity, [.. byFreedom[false]], resource.Tasks.Length));
        draft.Statements[index] = null;
    }

    // Two atoms of a clause guard opposite lags and do nothing else. Its other atoms are excuses.
    private void TakeEitherOr(int index, Clause clause)
    {
        const int MaxGuards = 6;
        int[] guarded = [.. clause.Atoms.Select(atom => SumUnder(atom, index)).Where(sum => sum >= 0).Take(MaxGuards)];
        for (int i = 1; i < guarded.Length; i++)
        {
            foreach (int other in guarded[..i])
            {
                var (first, second) = ((Sum)draft.Statements[other]!, (Sum)draft.Statements[guarded[i]]!);
                Atom[] excuses = Array.FindAll(clause.Atoms, atom => atom != first.Guard && atom != second.Guard);
                if (!TryAddRivals(first, second, excuses)) continue;
                draft.Afterthoughts.Guarded.AddRange([first, second]);
                draft.Statements[index] = draft.Statements[other] = draft.Statements[guarded[i]] = null;
                return;
            }
        }
    }

    private int SumUnder(Atom guard, int clause)
    {
        if (uses[guard.Variable] is not [int first, int second] || !draft.IsBoolean(guard) || draft.CostOf(guard.Variable) != 0) return -1;
        int index = first == clause ? second : first;
        return draft.Statements[index] is Sum sum && sum.Guard == guard ? index : -1;
    }

    // A Boolean guards one lag, its negation the opposite one, and it does nothing else.
    private void TakeOrderBit(int variable)
    {
        if (uses[variable] is not [int a, int b] || draft.Statements[a] is not Sum first || first.Guard.Variable != variable) return;
        if (SumUnder(!first.Guard, a) != b || !TryAddRivals(first, (Sum)draft.Statements[b]!, [])) return;
        draft.Afterthoughts.Guarded.Add(first);
        draft.Statements[a] = draft.Statements[b] = null;
    }

    private bool TryAddRivals(Sum first, Sum second, Atom[] excuses)
    {
        if (LagOf(first) is not var (x, xAfterY) || LagOf(second) is not var (y, yAfterX)) return false;
        if (xAfterY.Earlier != y || yAfterX.Earlier != x || !KeepsApart(xAfterY, yAfterX)) return false;
        SketchOf(x).Rivals.Add(new(SketchOf(y).Number, xAfterY.Lag, xAfterY.Terms, excuses));
        SketchOf(y).Rivals.Add(new(SketchOf(x).Number, yAfterX.Lag, yAfterX.Terms, excuses));
        return true;
    }

    // Two lags that leave no gap between them, as a comparison and its negation do, are no constraint.
    private bool KeepsApart(Link a, Link b) => Longest(a) + Longest(b) > 1;

    private double Longest(Link link) => link.Lag + link.Terms.Sum(term => (double)term.Factor * draft.Max(term.Side));

    private (int Later, Link Link)? LagOf(Sum sum) => Inequalities.Split(draft, sum) is (var half, null) ? lags.Of(half) : null;

    private void TakeLinks()
    {
        List<Candidate> candidates = [];
        foreach (var (index, sum) in draft.All<Sum>().Where(pair => !draft.Defines(pair.Index, pair.Statement.Guard.Variable)))
        {
            if (Inequalities.Split(draft, sum) is var (half, remainder) && lags.Of(half) is var (later, link))
                candidates.Add(new(index, later, link, remainder));
        }
        AddMilestones(candidates.ToLookup(candidate => candidate.Link.Earlier, candidate => candidate.Later));
        candidates.RemoveAll(candidate =>
            !sketches.ContainsKey(candidate.Later) || candidate.Link.Terms.Any(term => sketches.ContainsKey(term.Variable)));

        // A longest lag closes a cycle, so it stays a constraint.
        var certain = candidates.Where(candidate => candidate.Link.Guard == Atom.True);
        int[] component = StrongComponents.Of(uses.Count, [.. certain.Select(each => (each.Link.Earlier, each.Later))], draft.Budget);
        foreach (var (index, later, link, remainder) in candidates)
        {
            if (component[later] == component[link.Earlier] && Longest(link) <= 0) continue;
            sketches[later].Links.Add(Numbered(link));
            draft.Statements[index] = remainder;
        }
    }

    // An earlier time that the schedule does not place is just another term.
    private Link Numbered(Link link)
    {
        if (sketches.TryGetValue(link.Earlier, out Sketch? earlier)) return link with { Earlier = earlier.Number };
        Addend[] terms = link.Earlier == 0 ? link.Terms : [.. link.Terms, Addend.Of(1, link.Earlier)];
        return link with { Earlier = Schedule.Nobody, Terms = terms };
    }

    private void AddMilestones(ILookup<int, int> followers)
    {
        var open = new Queue<int>(sketches.Keys);
        HashSet<int> seen = [.. open];
        while (open.TryDequeue(out int earlier))
        {
            foreach (int later in followers[earlier].Where(seen.Add))
            {
                if (draft.CostOf(later) < 0 || !LeastFinder.IsCandidate(draft, later, uses[later])) continue;
                SketchOf(later);
                open.Enqueue(later);
            }
        }
    }

    private sealed record Sketch(int Number, List<Link> Links, List<Rival> Rivals, List<Use> Uses);

    private sealed record Candidate(int Index, int Later, Link Link, Sum? Remainder);
}
