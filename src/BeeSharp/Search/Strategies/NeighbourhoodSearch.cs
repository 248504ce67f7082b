using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// Sets a part of the best solution free and solves that part afresh. Each way of choosing the part has a size, which grows while its
/// parts are exhausted and shrinks while they are not, and gets tries in proportion to what it has gained lately.
/// </summary>
internal sealed class NeighbourhoodSearch(Exchange search, int copy) : ProblemStrategy(search)
{
    private const int FewestCandidates = 6;

    private readonly Random random = new(search.Options.SeedOf(copy));
    private List<Way>? ways;
    private Subproblems subproblems = null!;
    private long[] current = [];
    private long failures;

    public override double Weight => Search.HasSolution && ways is not [] ? Policy.NeighbourhoodsWeight * Favour : 0;

    public override double Setup => base.Setup + (ways is null ? Search.Workshop.LoadWork : 0);

    protected override long Work(PropagationSession session, long work)
    {
        var (best, done) = session.BestAssignment();
        if (best is null) return done + work;
        if (ways is null) done += Prepare(session);
        long CostOf(long[] assignment) => session.Problem.Cost!.ValueIn(assignment);
        if (current.Length == 0 || CostOf(best) < CostOf(current)) current = best;

        try
        {
            while (done < work && ways is not [] && CostOf(current) > Search.Bound && !Search.IsOver) done += Try(Choose(), CostOf);
        }
        catch (OperationCanceledException) when (Search.Cancellation.IsCancellationRequested)
        {
            // Only its own engines were cut short, and what it found before is still good.
        }
        if (CostOf(current) < Search.Cost) Offer(session.CandidateOf(current, Name));
        return done;
    }

    private long Prepare(PropagationSession session)
    {
        Structure structure = session.Problem.Structure;
        var pickers = new Pickers(structure, random);
        List<Way> all = [];
        void Add(int[] candidates, bool keepsOrder, params Picker[] each)
        {
            if (candidates.Length < FewestCandidates) return;
            all.AddRange(each.Select(picker => new Way(candidates, picker, keepsOrder, Policy)));
            if (!keepsOrder) all.AddRange(each.Select(picker => new Way(candidates, picker, keepsOrder, Policy) { Relaxes = true }));
        }

        Picker[] ofTimes = [pickers.NearValue, pickers.NearValue, pickers.WholeStatements, pickers.Connected, pickers.AtRandom];
        Add(structure.Times, keepsOrder: true, ofTimes);
        bool isSchedule = structure.Resources.Length > 0 || (structure.Times.Length > 0 && structure.Choices.Length == 0);
        int[] choices = structure.Choices.Length >= FewestCandidates ? structure.Choices : structure.Decisions;
        Picker[] ofChoices =
            isSchedule ? [pickers.Connected]
            : pickers.HasTours ? [pickers.Stretches, pickers.Region]
            : [pickers.AtRandom, pickers.InOrder, pickers.WholeStatements, pickers.Connected, pickers.NearCost, pickers.SameValues];
        Add(choices, keepsOrder: false, ofChoices);
        if (!isSchedule && 2 * choices.Length < structure.Decisions.Length && !pickers.HasTours)
            Add(structure.Decisions, keepsOrder: false, pickers.Connected, pickers.InOrder, pickers.NearValue);
        if (choices.Length >= FewestCandidates)
            all.Add(new(choices, pickers.Disputed(() => Search.RelaxedValues!), keepsOrder: false, Policy) { Relaxes = true });

        if (all.Count > 0) subproblems = new(structure, seed => Search.Options.NewEngine(seed, Search.Cancellation));
        ways = all;
        return (subproblems?.Work ?? 0) + structure.Scopes.Length;
    }

    private Way Choose()
    {
        List<Way> open = ways!.FindAll(way => !way.Relaxes || Search.RelaxedValues is not null);
        double floor = Policy.PickerFloor * open.Average(way => way.Rate) + double.Epsilon;
        double Weight(Way way) => (floor + way.Rate) / (floor + open.Max(other => other.Rate)) / way.Effort;
        double[] weights = [.. open.Select(Weight)];
        double drawn = random.NextDouble() * weights.Sum();
        return open[Math.Max(0, Array.FindIndex(weights, weight => (drawn -= weight) <= 0))];
    }

    private long Try(Way way, Func<long[], long> costOf)
    {
        long before = subproblems.Work, cost = costOf(current);
        bool drifts = failures > 0 && random.NextDouble() < Policy.Drift;
        long ceiling = drifts ? cost : cost - 1;
        HashSet<int> kept = way.Kept(current, random);
        Optimizer part = way.KeepsOrder
            ? subproblems.Ordering(kept, current, ceiling, random.Next())
            : subproblems.Fixing(kept, current, ceiling, random.Next());
        long setup = part.Engine.Work + subproblems.Work - before;
        long effort = (long)((Policy.LeastEffort + 2 * setup) * Math.Min(1 + failures / Policy.FailuresPerEffort, Policy.MostEfforts));

        if (!drifts) part.AimAt(current);
        if (way.Relaxes && BranchAndCut.Of(part, effort) is { } relaxed)
        {
            effort *= 3;
            relaxed.Tighten(effort / 3);
            relaxed.Branch(BranchingMode.Fractional);
        }
        OptimizerResult progress = part.Run(ceiling, effort);
        current = progress.Best ?? current;

        long work = part.Engine.Work + subproblems.Work - before + way.Candidates.Length / 4;
        failures = costOf(current) < cost ? failures / 2 : failures + 1;
        way.Learn(Distance(costOf(current), cost), work, progress.IsExhausted);
        return work;
    }

    private sealed class Way(int[] candidates, Picker picker, bool keepsOrder, Policy policy)
    {
        private double size = Math.Min(0.3 * candidates.Length, policy.FirstNeighbourhood), gained, tries;

        public int[] Candidates => candidates;

        public bool KeepsOrder => keepsOrder;

        /// <summary>Whether its parts are solved with the linear relaxation.</summary>
        public bool Relaxes { get; init; }

        /// <summary>The work of a recent try.</summary>
        public double Effort { get; private set; } = 1;

        public double Rate => gained / Effort;

        public HashSet<int> Kept(long[] solution, Random random)
        {
            HashSet<int> kept = [.. candidates];
            IEnumerable<int> fallback = Enumerable.Range(0, 4 * candidates.Length).Select(_ => candidates[random.Next(candidates.Length)]);
            foreach (int variable in picker(candidates, solution).Concat(fallback))
                if (kept.Remove(variable) && candidates.Length - kept.Count >= size) break;
            return kept;
        }

        // The size moves in large steps at first.
        public void Learn(double gain, long work, bool wasExhausted)
        {
            double step = 1 + Math.Max(0.05, 0.6 / Math.Sqrt(++tries)), weight = Math.Max(1 - policy.PickerMemory, 1 / tries);
            size = Math.Clamp(wasExhausted ? size * step : size / step, 2, candidates.Length);
            (gained, Effort) = (gained + weight * (gain - gained), Effort + weight * (work - Effort));
        }
    }
}
