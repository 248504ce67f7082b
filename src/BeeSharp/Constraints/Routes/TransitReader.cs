using BeeSharp.Engines.LocalSearch;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Reads the loads and times of a tour that was written out, as in MiniZinc. By now each is a difference that an arc switches on, whether
/// the model had an implication or an element. A node that has no variable for an amount counts as having 0.
/// </summary>
internal sealed class TransitReader(NetworkPlan plan, CircuitStatement tour, Domain[] values)
{
    private const long Largest = 1L << 40;

    private readonly int count = tour.Next.Length;
    private readonly List<Step> steps = [];

    // For each variable of an amount: its node, and another variable of the same amount.
    private readonly Dictionary<int, int> nodeOf = [], parents = [];

    // Elements of constants, by the variables of their result and their index.
    private readonly Dictionary<(int, int), IElement> lookups = [];
    private bool isReversed;

    /// <summary>Takes the differences out of the plan. Null, with the plan as it was, unless all of them can be read.</summary>
    public (Fleet Fleet, List<TransitStatement> Transits)? Read()
    {
        if (!CollectSteps() || !FindNodes()) return null;
        isReversed = steps.Sum(step => step.Direction(nodeOf)) < 0;
        List<Step>[] amounts = [.. steps.GroupBy(step => Root(step.Plus != 0 ? step.Plus : step.Minus), (_, own) => own.ToList())];
        Affine[]?[] levels = Array.ConvertAll(amounts, LevelsOf);
        if (levels.Contains(null) || FleetOf(amounts, levels!) is not { } fleet) return null;

        TransitStatement?[] transits = [.. amounts.Zip(levels, (own, at) => TransitOf(own, at!, fleet))];
        if (transits.Contains(null)) return null;
        foreach (Step step in steps) plan.Statements[step.Index] = null;
        return (fleet, [.. transits.OfType<TransitStatement>()]);
    }

    private bool CollectSteps()
    {
        Dictionary<int, int> owners = [];
        if (!tour.Next.Index().All(each => each.Item.IsConstant || owners.TryAdd(each.Item.Variable, each.Index))) return false;
        foreach (var (_, element) in plan.All<IElement>().Where(each => each.Statement.Items.All(item => item.IsConstant)))
            lookups.TryAdd((element.Result.Variable, element.Index.Variable), element);
        Dictionary<Atom, (int Variable, long Value)> meanings = [];
        foreach (var (_, member) in plan.All<MemberStatement>()) meanings.TryAdd(member.Result, (member.Variable, member.Value));
        foreach (int next in owners.Keys)
        {
            var (min, max) = (plan.Domains[next].Min, plan.Domains[next].Max);
            (meanings[Atom.AtMost(next, min)], meanings[Atom.AtLeast(next, max)]) = ((next, min), (next, max));
        }
        (int Owner, int Value)? ArcOf(Atom atom) =>
            meanings.TryGetValue(atom, out var meaning) && owners.TryGetValue(meaning.Variable, out int node)
            && plan.Domains[meaning.Variable].Contains(meaning.Value) ? (node, (int)tour.Next[node].Given(meaning.Value)) : null;

        foreach (var (index, statement) in plan.All<Statement>())
        {
            if (statement is GuardedStatement guarded && ArcOf(guarded.Guard) is var (owner, value))
            {
                if (statement is not LinearStatement sum || !Add(index, owner, value, sum)) return false;
            }
            else if (statement is Clause { Atoms: [var a, var b] } && (ArcOf(!a) is null ? (!b, a) : (!a, b)) is var (arc, then)
                && ArcOf(arc) is var (from, to))
            {
                // A bound or a value of a wide integer. Any other clause is a constraint like the rest.
                LinearStatement? bound =
                    meanings.TryGetValue(then, out var equal) ? new(arc, [Addend.Of(1, equal.Variable)], equal.Value, equal.Value)
                    : plan.IsWide(then.Variable) ? new(arc, [new(1, then.Side)], then.Value, null) : null;
                if (bound is not null && !owners.ContainsKey(bound.Terms[0].Variable) && !Add(index, from, to, bound)) return false;
            }
        }
        return steps.TrueForAll(step => !owners.ContainsKey(step.Plus) && !owners.ContainsKey(step.Minus));
    }

    private bool Add(int index, int owner, int value, LinearStatement sum)
    {
        sum = OnArc(sum, tour.Next[owner], value);
        if (sum.Low is null) sum = sum.Mirrored();
        int plus = Array.Find(sum.Terms, term => !term.IsNegated).Variable, minus = Array.Find(sum.Terms, term => term.IsNegated).Variable;
        if (sum.Low is not { } low || (sum.High ?? low) != low || Int128.Abs(low) > Largest || owner == value || sum.Terms is []
            || sum.Terms.Any(term => term.Factor != 1 || plan.Span(term.Variable) > Largest || Math.Abs(plan.Min(term.Side)) > Largest)
            || sum.Terms.Length != Math.Sign(plus) + Math.Sign(minus)) return false;
        steps.Add(new(index, owner, value, plus, minus, (long)low, IsEquation: sum.High is not null));
        return true;
    }

    /// <summary>A travel time that is looked up by the successor, as in <c>drive[i, next[i]]</c>, is a constant on each arc.</summary>
    private LinearStatement OnArc(LinearStatement sum, Affine next, int value)
    {
        foreach (Addend term in sum.Terms)
        {
            if (!lookups.TryGetValue((term.Variable, next.Variable), out IElement? lookup)) continue;
            int at = Array.BinarySearch(lookup.Keys, lookup.Index.Given(next.VariableAt(value)!.Value));
            if (at < 0 || lookup.Result.VariableAt(lookup.Items[at].Offset) is not { } leg) continue;
            Int128 part = Math.BigMul(term.SignedFactor, leg);
            sum = sum with { Terms = Array.FindAll(sum.Terms, other => other != term), Low = sum.Low - part, High = sum.High - part };
        }
        return sum;
    }

    /// <summary>A variable belongs to the node that all its arcs have in common.</summary>
    private bool FindNodes()
    {
        Dictionary<int, (int, int)> common = [];
        foreach (Step step in plan.Budget.Each(steps, ticks: 20))
        {
            foreach (int variable in (ReadOnlySpan<int>)[step.Plus, step.Minus])
            {
                var (a, b) = common.GetValueOrDefault(variable, (step.Owner, step.Value));
                common[variable] =
                    (a == step.Owner || a == step.Value ? a : Fleet.None, b == step.Owner || b == step.Value ? b : Fleet.None);
            }
            if (step.Plus != 0 && step.Minus != 0) parents[Root(step.Plus)] = Root(step.Minus);
        }
        common.Remove(0);
        foreach (var (variable, (a, b)) in common) nodeOf[variable] = a == Fleet.None ? b : b == Fleet.None ? a : Fleet.None;
        return !nodeOf.ContainsValue(Fleet.None);
    }

    private int Root(int variable)
    {
        while (parents.TryGetValue(variable, out int parent) && parent != variable)
            variable = parents[variable] = parents.GetValueOrDefault(parent, parent);
        return variable;
    }

    /// <summary>The variable at each node, negated if the amount falls along the routes; null if a node has two.</summary>
    private Affine[]? LevelsOf(List<Step> amount)
    {
        var levels = new Affine[count];
        Array.Fill(levels, Affine.Constant(0));
        double Growth(Step step) =>
            Oriented(step, negated: false) is var (_, _, leg, isForward) && step.IsEquation ? leg : isForward ? 1 : -1;
        bool falls = amount.Where(step => step.Plus != 0 && step.Minus != 0).Sum(Growth) < 0;
        foreach (int variable in amount.SelectMany(step => new[] { step.Plus, step.Minus }).Where(variable => variable != 0).Distinct())
        {
            if (!levels[nodeOf[variable]].IsConstant) return null;
            levels[nodeOf[variable]] = Affine.Of(Side.Of(variable).NegatedIf(falls));
        }
        return levels;
    }

    /// <summary>
    /// The step as "the amount at one node is at least that at the one before plus the leg", and whether that is what it says.
    /// </summary>
    private (int From, int To, long Leg, bool IsForward) Oriented(Step step, bool negated)
    {
        var (from, to) = isReversed ? (step.Value, step.Owner) : (step.Owner, step.Value);
        bool isForward = (step.Plus != 0 ? nodeOf[step.Plus] == to : nodeOf[step.Minus] == from) != negated;
        return (from, to, isForward ? step.Least : -step.Least, isForward);
    }

    /// <summary>The depots are the nodes that have no variables, or that are handed nothing.</summary>
    private Fleet? FleetOf(List<Step>[] amounts, Affine[][] levels)
    {
        HashSet<int> entered = [.. steps.Select(step => isReversed ? step.Owner : step.Value)];
        bool MustVisit(int node) => !tour.NodesAreOptional || !values[node].Contains(node);
        IEnumerable<int> depots =
            Enumerable.Range(0, count).Where(node => !entered.Contains(node) || levels.All(at => at[node].IsConstant));
        int[] starts = [.. amounts is [] ? depots.Where(MustVisit).Take(1) : depots];
        if (starts is [] || starts.Length == count || !starts.All(MustVisit)) return null;

        // A node that can only come just before a start is the end of the route before.
        int EndBefore(int start) => isReversed
            ? tour.Next[start] is { IsConstant: true, Offset: var last } && !starts.Contains((int)last) ? (int)last : start
            : Array.IndexOf(tour.Next, Affine.Constant(start)) is >= 0 and var end && !starts.Contains(end) ? end : start;
        return new(tour, values, starts, [.. starts[1..].Append(starts[0]).Select(EndBefore)], isReversed);
    }

    private TransitStatement? TransitOf(List<Step> amount, Affine[] levels, Fleet fleet)
    {
        bool isExact = amount[0].IsEquation, negated = Array.Exists(levels, level => level.IsNegated);
        var known = new long?[count, count];
        foreach (Step step in plan.Budget.Each(amount, ticks: 20))
        {
            var (from, to, leg, isForward) = Oriented(step, negated);
            bool namesBoth =
                Math.Sign(step.Plus) + Math.Sign(step.Minus) == Math.Sign(levels[from].Variable) + Math.Sign(levels[to].Variable);
            bool isHandedOn =
                fleet.Starts.Contains(to) ? !isExact && levels[to].IsConstant && !fleet.InTour.AsSpan(count).Contains(from) : true;
            if (step.IsEquation != isExact || !(isForward || isExact) || !namesBoth || !isHandedOn || known[from, to] is not null)
                return null;
            known[from, to] = leg;
        }

        // A vehicle's number is a label if its start has it, and no leg changes it.
        foreach (int start in fleet.Starts.Where(start => isExact && levels[start].IsConstant))
        {
            if (Enumerable.Range(0, count).Select(to => known[start, to]).OfType<long>().Distinct().ToArray() is not [var only]) continue;
            levels[start] = Affine.Constant(only);
            for (int to = 0; to < count; to++) known[start, to] -= only;
        }
        bool isWhole = true;
        long Leg(int from, int to)
        {
            plan.Budget.Charge(8);
            bool isStart = fleet.Starts.Contains(to), isUsed = fleet.Allows(from, to) && !(isStart && isExact);
            isWhole &= !isExact || !isUsed || known[from, to] is not null;
            return known[from, to] ?? (isExact ? 0 : (isStart ? 0 : Least(levels[to])) + Least(-levels[from]));
        }
        Legs legs = Legs.Of(Leg, count);
        Affine[] ends = isExact ? [] : Array.ConvertAll(fleet.Starts, _ => Affine.Constant(0));
        return isWhole ? new(tour.Next, levels, ends, legs) { IsExact = isExact } : null;
    }

    private long Least(Affine x) => x.At(plan.Min(x.Side));

    /// <summary>
    /// Where the owner's variable in the tour has the value, plus - minus is at least so much. Either may be the constant 0.
    /// </summary>
    private sealed record Step(int Index, int Owner, int Value, int Plus, int Minus, long Least, bool IsEquation)
    {
        /// <summary>Positive if it suggests that the amount flows from the owner to the value.</summary>
        public int Direction(Dictionary<int, int> nodeOf)
        {
            if (Plus != 0 && Minus != 0) return IsEquation ? 0 : nodeOf[Plus] == Value ? 1 : -1;
            return nodeOf[Plus + Minus] == Value ? 1 : -1;
        }
    }
}
