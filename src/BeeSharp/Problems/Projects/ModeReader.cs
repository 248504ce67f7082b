using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>What the statements about one task alone make of it. Each solution of those about its choices is a mode.</summary>
internal sealed class ModeReader(Problem problem, TaskFinder finder, int[] placeOf, Budget budget)
{
    private const int MostModes = 256;

    private readonly List<Statement> onChoices = [], onStart = [];
    private readonly List<LinearStatement> ties = [];

    public List<int> Variables { get; } = [];

    public List<(int Resource, Activity Activity)> Activities { get; } = [];

    /// <summary>Whether every mode says all that the task's statements and activities do.</summary>
    public bool IsWhole { get; private set; } = true;

    /// <summary>Takes a statement over its own variables, if it can read that.</summary>
    public bool Take(Statement statement, int[] scope)
    {
        if (!Array.Exists(scope, finder.IsTime) && Tabulator.Knows(statement)) onChoices.Add(statement);
        else if (statement is LinearStatement tie && finder.IsTie(tie)) ties.Add(tie);
        else if (statement is LinearStatement sum && finder.IsOverTimes(sum)) onStart.Add(sum);
        else if (statement is Clause) onStart.Add(statement);
        else return false;
        return true;
    }

    /// <summary>Null if there are too many modes, or none.</summary>
    public ProjectTask? Read(Tabulator tabulator, long[] capacities)
    {
        // The task starts with the time that most others are tied to.
        int[] times = [.. Variables.Where(finder.IsTime)], choices = [.. Variables.Where(variable => !finder.IsTime(variable))];
        if (times.Length > 2)
            times = [.. times.OrderByDescending(time => ties.Count(tie => Array.Exists(tie.Terms, term => term.Variable == time)))];
        int[] variables = [.. times, .. choices];
        for (int i = 0; i < variables.Length; i++) placeOf[variables[i]] = i;
        Mode[] modes = [.. (tabulator.Solutions(choices, onChoices, MostModes) ?? [])
            .Select(chosen => ModeOf([.. new long[times.Length], .. chosen], times, capacities)).OfType<Mode>()];
        return modes is [] ? null : new(variables, modes);
    }

    /// <summary>The value of a side of one of the task's variables, or of the constant.</summary>
    public long ValueOf(Side side, long[] values) => side.Variable == 0 ? 0 : side.Given(values[placeOf[side.Variable]]);

    public bool Holds(Atom atom, long[] values) => ValueOf(atom.Side, values) >= atom.Value;

    private Mode? ModeOf(long[] values, int[] times, long[] capacities)
    {
        budget.Charge(20L * (values.Length + Activities.Count + onStart.Count));
        var isRelative = new bool[values.Length];
        if (!Tie(values, isRelative, 0)) return null;
        SettleLoose(values, isRelative, times);

        var starts = new StartWindow(problem.Domains[times[0]]);
        for (int i = 1; i < times.Length; i++)
            if (isRelative[i]) starts.Restrict(problem.Domains[times[i]], values[i]);
        foreach (Statement statement in onStart) Restrict(starts, statement, values, isRelative);

        List<Usage> uses = [];
        foreach (var (resource, (start, duration, demand)) in Activities)
        {
            var use = new Usage(resource, Given(start), Given(duration), Given(demand));
            if (use.Duration <= 0 || use.Demand <= 0) continue;
            if (use.Demand > capacities[resource]) return null;
            if (isRelative[placeOf[start.Variable]]) uses.Add(use);
            else IsWhole = false;
        }
        return starts.ToDomain() is { IsEmpty: false } domain ? new(domain, [.. uses], [], values, isRelative) : null;

        long Given(Affine x) => x.At(ValueOf(x.Side, values));
    }

    /// <summary>Gives the times that are tied to this one their offsets from it. False if the ties disagree.</summary>
    private bool Tie(long[] values, bool[] isReached, int root)
    {
        isReached[root] = true;
        for (bool isNew = true; isNew;)
        {
            isNew = false;
            foreach (LinearStatement tie in ties)
            {
                budget.Charge(4L * tie.Terms.Length);
                int added = placeOf[finder.TimeIn(tie, negated: false)], subtracted = placeOf[finder.TimeIn(tie, negated: true)];
                if (!Holds(tie.Guard, values) || !(isReached[added] || isReached[subtracted])) continue;
                long missing = (long)tie.Low!.Value - TotalOf(tie, values);
                if (isReached[added] && isReached[subtracted])
                {
                    if (missing != 0) return false;
                    continue;
                }
                if (isReached[added]) values[subtracted] -= missing;
                else values[added] += missing;
                isNew = isReached[added] = isReached[subtracted] = true;
            }
        }
        return true;
    }

    // The times of an absent alternative are tied only to each other, and may be anywhere.
    private void SettleLoose(long[] values, bool[] isRelative, int[] times)
    {
        bool[] isSettled = [.. isRelative];
        for (int root = 0; root < times.Length; root++)
        {
            if (isSettled[root]) continue;
            var isTied = new bool[times.Length];
            IsWhole &= Tie(values, isTied, root);
            int[] group = [.. Enumerable.Range(0, times.Length).Where(i => isTied[i])];
            long shift = group.Max(i => problem.Domains[times[i]].Min - values[i]);
            foreach (int i in group)
            {
                (values[i], isSettled[i]) = (values[i] + shift, true);
                IsWhole &= problem.Domains[times[i]].Contains(values[i]);
            }
        }
    }

    private void Restrict(StartWindow starts, Statement statement, long[] values, bool[] isRelative)
    {
        bool IsLoose(int variable) => finder.IsTime(variable) && !isRelative[placeOf[variable]];
        if (statement is LinearStatement sum)
        {
            if (!Holds(sum.Guard, values)) return;
            int sign = sum.Terms.Sum(term => finder.IsTime(term.Variable) ? (int)term.SignedFactor : 0);
            long total = TotalOf(sum, values);
            long low = long.CreateSaturating(sum.Low - total ?? -Domain.Limit),
                high = long.CreateSaturating(sum.High - total ?? Domain.Limit);
            if (Array.Exists(sum.Terms, term => IsLoose(term.Variable)))
                IsWhole &= sign == 0 && low <= 0 && high >= 0 && !Array.Exists(sum.Terms, term => isRelative[placeOf[term.Variable]]);
            else if (sign != 0) starts.Restrict(sign > 0 ? low : -high, sign > 0 ? high : -low);
            else if (low > 0 || high < 0) starts.Restrict(1, 0);
            return;
        }

        // A clause fails on one stretch of starts, if at all.
        long first = -Domain.Limit, last = Domain.Limit;
        foreach (Atom atom in ((Clause)statement).Atoms)
        {
            if ((!finder.IsTime(atom.Variable) || IsLoose(atom.Variable)) && Holds(atom, values)) return;
            if (!finder.IsTime(atom.Variable)) continue;
            if (atom.IsUpper) first = Math.Max(first, 1 - atom.Value - values[placeOf[atom.Variable]]);
            else last = Math.Min(last, atom.Value - 1 - values[placeOf[atom.Variable]]);
        }
        if (Array.Exists(((Clause)statement).Atoms, atom => IsLoose(atom.Variable))) IsWhole = false;
        else starts.Remove(first, last);
    }

    private long TotalOf(LinearStatement sum, long[] values)
    {
        long total = 0;
        foreach (var (factor, side) in sum.Terms) total += factor * ValueOf(side, values);
        return total;
    }

    private sealed class StartWindow(Domain whole)
    {
        private readonly List<(long Min, long Max)> gaps = [];
        private long min = whole.Min, max = whole.Max;

        public void Restrict(long first, long last) => (min, max) = (Math.Max(min, first), Math.Min(max, last));

        /// <summary>The start plus the offset lies in the domain.</summary>
        public void Restrict(Domain domain, long offset)
        {
            Restrict(domain.Min - offset, domain.Max - offset);
            for (int i = 1; i < domain.Ranges.Length; i++) Remove(domain.Ranges[i - 1].Max + 1 - offset, domain.Ranges[i].Min - 1 - offset);
        }

        public void Remove(long first, long last) => gaps.Add((Math.Max(first, whole.Min), Math.Min(last, whole.Max)));

        public Domain ToDomain()
        {
            Domain range = min > max ? Domain.Range(1, 0) : Domain.Range(min, max);
            if (gaps is [] && whole.Ranges.Length == 1) return range;
            return range.Intersect(whole).Intersect(Domain.OfRanges(gaps.Where(gap => gap.Min <= gap.Max)).Complement());
        }
    }
}
