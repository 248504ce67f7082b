using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Search;

/// <summary>
/// Raises the lower bound on a sum from unsatisfiable cores, by OLL (Andres, Kaufmann, Matheis and Schaub) with heavy terms first.
/// Every term is assumed to stay at its least value. A core says that one of its terms cannot; that cost moves into the bound,
/// and the number of its terms that rise becomes a new term.
/// </summary>
internal sealed class CoreGuidedBound
{
    private readonly Session session;
    private readonly Policy policy;
    private readonly List<Literal> always;
    private readonly List<Soft> softs = [];

    // Counting a core's terms waits until the other terms yield no more cores, which keeps the cores small and apart.
    private readonly List<(Literal[] Exceeded, long Weight)> uncounted = [];
    private Int128 bound;
    private long stratum;
    private double tries;

    /// <param name="session">Whose question has the cost.</param>
    /// <param name="always">What every search assumes.</param>
    public CoreGuidedBound(Session session, List<Literal> always)
    {
        CostFunction cost = session.Question.Cost!;
        (this.session, this.always, bound) = (session, always, cost.Min);
        policy = session.Source.Options.Policy;
        tries = policy.ShrinkTries;
        session.Compilation.Attempt(() =>
        {
            foreach (Term term in cost.Sum.Terms) Expose(term.Rising, term.Rising.Min, Math.Abs(term.Factor));
        });
        stratum = softs.Count == 0 ? 0 : softs.Max(soft => soft.Weight);
    }

    public Session Session => session;

    public long Bound => long.CreateSaturating(bound);

    /// <summary>Whether it has found a solution that meets all its soft constraints, and so has nothing more to give.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>Looks for the next core, for about so much work. Returns the solution if it finds one instead.</summary>
    public Candidate? Advance(long work)
    {
        session.PreferNothing();
        List<Soft> active = softs.FindAll(soft => soft.Weight > 0 && soft.Weight >= stratum);
        List<Literal> assumptions = [.. always, .. active.Select(soft => soft.Holds)];
        SatStatus status = session.Solve(assumptions, work);
        if (status == SatStatus.Unknown)
        {
            // Under a ceiling on the cost, a solution may be as hard to find as the optimum. So the cores cannot wait for one.
            if (uncounted.Count > 0) Widen();
            return null;
        }
        if (status == SatStatus.Satisfiable)
        {
            Candidate candidate = session.Candidate();
            IsSpent = !Widen();
            return candidate;
        }

        List<Soft> core = Shrink(Blamed(active, assumptions));
        if (core.Count == 0 || !session.Compilation.Attempt(() => Relax(core))) bound = long.MaxValue;
        return null;
    }

    private List<Soft> Blamed(List<Soft> active, List<Literal> assumptions) =>
        [.. session.Core(assumptions).Where(i => i >= always.Count).Select(i => active[i - always.Count])];

    // Drops each term in turn and keeps it out if the rest is quickly refuted again. Each core earns a few tries, and each
    // dropped term more.
    private List<Soft> Shrink(List<Soft> core)
    {
        if (core.Count > policy.LargestShrunkCore) return core;
        tries = Math.Min(tries + policy.ShrinkTries / 5, 10 * policy.ShrinkTries);
        foreach (Soft candidate in core.OrderBy(soft => soft.Weight).ToList())
        {
            if (tries < 1 || core.Count <= 1) break;
            if (!core.Contains(candidate)) continue;
            List<Soft> rest = core.FindAll(soft => soft != candidate);
            List<Literal> assumptions = [.. always, .. rest.Select(soft => soft.Holds)];
            tries--;
            if (session.Search(assumptions, (long)policy.ShrinkConflicts * session.WorkPerConflict) != SatStatus.Unsatisfiable) continue;
            List<Soft> smaller = Blamed(rest, assumptions);
            tries += policy.ShrinkTries / 2 * (core.Count - smaller.Count);
            core = smaller;
        }
        return core;
    }

    private void Relax(List<Soft> core)
    {
        long weight = core.Min(soft => soft.Weight);
        bound += weight;
        foreach (Soft soft in core)
        {
            soft.Weight -= weight;
            if (!soft.HasSuccessor) Expose(soft.Value, soft.Next, soft.UnitWeight);
            soft.HasSuccessor = true;
        }
        softs.RemoveAll(soft => soft.Weight == 0);
        if (core.Count > 1) uncounted.Add(([.. core.Select(soft => !soft.Holds)], weight));
    }

    // Counts the waiting cores, or else admits lighter terms. False if there is neither.
    private bool Widen()
    {
        if (uncounted.Count > 0) return session.Compilation.Attempt(CountCores);
        long lighter = softs.Where(soft => soft.Weight < stratum).Select(soft => soft.Weight).DefaultIfEmpty(0).Max();
        stratum = (lighter + 1) / 2;
        return lighter > 0;
    }

    private void CountCores()
    {
        Store store = session.Store;
        foreach (var (exceeded, weight) in uncounted)
        {
            IntView count = store.NewInt(1, exceeded.Length);
            var excess = new LinearSum();
            foreach (Literal literal in exceeded) excess.Add(1, store.IntOf(literal));
            store.Post(new Linear(Literal.True, excess.Add(-1, count), -LinearSum.Infinity, 0));
            Expose(count, 1, weight);
        }
        uncounted.Clear();
    }

    // The step above the limit has a price. Steps further up are exposed only once this one is in a core, since until then it implies them.
    private void Expose(IntView value, long limit, long unitWeight)
    {
        if (limit >= value.Max) return;
        long next = value.Above(limit);
        long weight = long.CreateSaturating(Math.BigMul(unitWeight, next - limit));
        softs.Add(new(value, next, unitWeight, session.Store.AtMost(value, limit)) { Weight = weight });
    }

    /// <summary>The soft constraint that a value stays below <see cref="Next"/>, and what it still costs to give that up.</summary>
    private sealed class Soft(IntView value, long next, long unitWeight, Literal holds)
    {
        public IntView Value => value;

        public long Next => next;

        public long UnitWeight => unitWeight;

        public Literal Holds => holds;

        public long Weight { get; set; }

        public bool HasSuccessor { get; set; }
    }
}
