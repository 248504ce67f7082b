using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Finds what list scheduling can place: the starts of tasks, times that are kept apart in pairs, and whatever waits for those.
/// </summary>
internal sealed class ScheduleFinder(NetworkPlan plan)
{
    private readonly PrecedenceReader reader = new(plan);
    private readonly PackedRows<int> uses = plan.Uses();
    private readonly Dictionary<int, Sketch> sketches = [];
    private readonly List<ScheduledResource> resources = [];

    public static void ReserveStarts(NetworkPlan plan)
    {
        foreach (Affine start in plan.All<IResource>().SelectMany(pair => pair.Statement.Tasks, (_, task) => task.Start))
        {
            if (IsPlain(start) && plan.Roles[start.Variable] == VariableRole.Free && !plan.IsResult(start.Variable))
                plan.Roles[start.Variable] = VariableRole.Start;
        }
    }

    /// <summary>Takes the statements that the schedule will keep.</summary>
    public (ScheduledTask[] Tasks, ScheduledResource[] Resources) Take()
    {
        foreach (var (index, resource) in plan.All<IResource>()) TakeResource(index, resource);
        foreach (var (index, clause) in plan.All<Clause>()) TakeEitherOr(index, clause);
        for (int variable = 1; variable < uses.Count; variable++) TakeOrderBit(variable);
        if (sketches.Count > 0) TakeLinks();
        foreach (int variable in sketches.Keys) plan.Roles[variable] = VariableRole.Structured;
        ScheduledTask[] tasks =
        [
            .. sketches.OrderBy(pair => pair.Value.Number).Select(pair =>
                new ScheduledTask(pair.Key, plan.NewFloor(Side.Of(pair.Key)), [.. pair.Value.Links], [.. pair.Value.Disjunctions],
                    [.. pair.Value.Uses])),
        ];
        return (tasks, [.. resources]);
    }

    private static bool IsPlain(Affine start) => start.Scale == 1 && !start.IsNegated;

    private Sketch SketchOf(int variable) =>
        sketches.TryGetValue(variable, out Sketch? sketch) ? sketch : sketches[variable] = new(sketches.Count, [], [], []);

    private void TakeResource(int index, IResource resource)
    {
        ILookup<bool, Activity> byFreedom =
            resource.Tasks.ToLookup(task => IsPlain(task.Start) && plan.Roles[task.Start.Variable] == VariableRole.Start);
        if (!byFreedom[true].Any()) return;
        foreach (var (start, duration, demand) in byFreedom[true])
            SketchOf(start.Variable).Uses.Add(new(resources.Count, start.Offset, duration, demand));
        resources.Add(new(resource.Capacity, [.. byFreedom[false]], resource.Tasks.Length));
        plan.Statements[index] = null;
    }

    // Two atoms of a clause guard opposite lags and do nothing else. Its other atoms are escapes.
    private void TakeEitherOr(int index, Clause clause)
    {
        const int MaxGuards = 6;
        int[] guarded = [.. clause.Atoms.Select(atom => SumUnder(atom, index)).Where(sum => sum >= 0).Take(MaxGuards)];
        for (int i = 1; i < guarded.Length; i++)
        {
            foreach (int other in guarded[..i])
            {
                var (first, second) = ((LinearStatement)plan.Statements[other]!, (LinearStatement)plan.Statements[guarded[i]]!);
                Atom[] escapes = Array.FindAll(clause.Atoms, atom => atom != first.Guard && atom != second.Guard);
                if (!TryAddDisjunctions(first, second, escapes)) continue;
                plan.Postsolve.Guarded.AddRange([first, second]);
                plan.Statements[index] = plan.Statements[other] = plan.Statements[guarded[i]] = null;
                return;
            }
        }
    }

    private int SumUnder(Atom guard, int clause)
    {
        if (uses[guard.Variable] is not [int first, int second] || !plan.IsBoolean(guard) || plan.CostOf(guard.Variable) != 0) return -1;
        int index = first == clause ? second : first;
        return plan.Statements[index] is LinearStatement sum && sum.Guard == guard ? index : -1;
    }

    // A Boolean guards one lag, its negation the opposite one, and it does nothing else.
    private void TakeOrderBit(int variable)
    {
        if (uses[variable] is not [int a, int b] || plan.Statements[a] is not LinearStatement first || first.Guard.Variable != variable)
            return;
        if (SumUnder(!first.Guard, a) != b || !TryAddDisjunctions(first, (LinearStatement)plan.Statements[b]!, [])) return;
        plan.Postsolve.Guarded.Add(first);
        plan.Statements[a] = plan.Statements[b] = null;
    }

    private bool TryAddDisjunctions(LinearStatement first, LinearStatement second, Atom[] escapes)
    {
        if (LagOf(first) is not { } xAfterY || LagOf(second) is not { } yAfterX) return false;
        int x = xAfterY.Later.Variable, y = yAfterX.Later.Variable;
        if (xAfterY.Earlier.Variable != y || yAfterX.Earlier.Variable != x || !KeepsApart(xAfterY, yAfterX)) return false;
        SketchOf(x).Disjunctions.Add(new(SketchOf(y).Number, xAfterY.Lag, xAfterY.Terms, escapes));
        SketchOf(y).Disjunctions.Add(new(SketchOf(x).Number, yAfterX.Lag, yAfterX.Terms, escapes));
        return true;
    }

    // Two lags that leave no gap between them, as a comparison and its negation do, are no constraint.
    private bool KeepsApart(Precedence a, Precedence b) => Longest(a) + Longest(b) > 1;

    private double Longest(Precedence link) => link.Lag + link.Terms.Sum(term => (double)term.Factor * plan.Max(term.Side));

    private Precedence? LagOf(LinearStatement sum) =>
        Inequalities.Split(plan, sum) is (var half, null) ? reader.Of(half) : null;

    private void TakeLinks()
    {
        List<Candidate> candidates = [];
        foreach (var (index, sum) in plan.All<LinearStatement>().Where(pair => !plan.Defines(pair.Index, pair.Statement.Guard.Variable)))
        {
            if (Inequalities.Split(plan, sum) is var (half, remainder) && reader.Of(half) is { } link)
                candidates.Add(new(index, link.Earlier.Variable, link.Later.Variable, link, remainder));
        }
        AddMilestones(candidates.ToLookup(candidate => candidate.Earlier, candidate => candidate.Later));
        candidates.RemoveAll(candidate =>
            !sketches.ContainsKey(candidate.Later) || candidate.Link.Terms.Any(term => sketches.ContainsKey(term.Variable)));

        // A longest lag closes a cycle, so it stays a constraint.
        var certain = candidates.Where(candidate => candidate.Link.Guard == Atom.True);
        int[] component = StrongComponents.Of(uses.Count, [.. certain.Select(each => (each.Earlier, each.Later))], plan.Budget);
        foreach (var (index, earlier, later, link, remainder) in candidates)
        {
            if (component[later] == component[earlier] && Longest(link) <= 0) continue;
            sketches[later].Links.Add(Numbered(link));
            plan.Statements[index] = remainder;
        }
    }

    // An earlier time that the schedule does not place is just another term.
    private TimeLag Numbered(Precedence link)
    {
        int variable = link.Earlier.Variable;
        if (sketches.TryGetValue(variable, out Sketch? earlier)) return new(link.Guard, earlier.Number, link.Lag, link.Terms);
        return new(link.Guard, ListSchedule.Nobody, link.Lag, variable == 0 ? link.Terms : [.. link.Terms, Addend.Of(1, variable)]);
    }

    private void AddMilestones(ILookup<int, int> followers)
    {
        var open = new Queue<int>(sketches.Keys);
        HashSet<int> seen = [.. open];
        while (open.TryDequeue(out int earlier))
        {
            foreach (int later in followers[earlier].Where(seen.Add))
            {
                if (plan.CostOf(later) < 0 || !LeastValueFinder.IsCandidate(plan, later, uses[later])) continue;
                SketchOf(later);
                open.Enqueue(later);
            }
        }
    }

    private sealed record Sketch(int Number, List<TimeLag> Links, List<Disjunction> Disjunctions, List<ResourceUse> Uses);

    private sealed record Candidate(int Index, int Earlier, int Later, Precedence Link, LinearStatement? Remainder);
}
