using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// Large neighbourhood search (Shaw 1998), adaptive as in Ropke and Pisinger (2006): it frees a part of the best solution and solves
/// that afresh. Each kind of neighbourhood grows while its parts are exhausted and shrinks while they are not, and is tried in
/// proportion to its recent gains.
/// </summary>
internal sealed class NeighbourhoodSearch(IExchange exchange, PropagationSlot source, int copy) : ProblemStrategy(exchange, source)
{
    private const int FewestCandidates = 6;

    private readonly Random random = new(exchange.Query.Options.SeedOf(copy));
    private List<Neighbourhood>? kinds;
    private Subproblems subproblems = null!;
    private long[] current = [];
    private long failures;

    public override double Weight => Exchange.HasSolution && kinds is not [] ? Policy.NeighbourhoodsWeight * Favour : 0;

    public override double Setup => base.Setup + (kinds is null ? LoadWork : 0);

    protected override long Run(StatedProblem stated, long work)
    {
        var (best, done) = stated.Complete(Exchange);
        if (best is null) return done + work;
        if (kinds is null) done += Prepare(stated);
        long CostOf(long[] assignment) => stated.Problem.Cost!.ValueIn(assignment);
        if (current.Length == 0 || CostOf(best) < CostOf(current)) current = best;

        try
        {
            while (done < work && kinds is not [] && CostOf(current) > Exchange.Bound && !Exchange.IsOver) done += Try(Choose(), CostOf);
        }
        catch (OperationCanceledException) when (Exchange.Cancellation.IsCancellationRequested)
        {
            // Only its own engines were cut short, and what it found before is still good.
        }
        if (CostOf(current) < Exchange.Cost) Offer(stated.CandidateOf(current, Name));
        return done;
    }

    private long Prepare(StatedProblem stated)
    {
        Structure structure = stated.Problem.Structure;
        var pickers = new Pickers(structure, random);
        List<Neighbourhood> all = [];
        void Add(int[] candidates, bool keepsOrder, params Picker[] each)
        {
            if (candidates.Length < FewestCandidates) return;
            all.AddRange(each.Select(picker => new Neighbourhood(candidates, picker, keepsOrder, Policy)));
            if (!keepsOrder)
                all.AddRange(each.Select(picker => new Neighbourhood(candidates, picker, keepsOrder, Policy) { Relaxes = true }));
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
            all.Add(new(choices, pickers.Disputed(() => Exchange.RelaxedValues!), keepsOrder: false, Policy) { Relaxes = true });

        if (all.Count > 0) subproblems = new(structure, seed => Query.Options.NewEngine(seed, Exchange.Cancellation));
        kinds = all;
        return (subproblems?.Work ?? 0) + structure.Scopes.Length;
    }

    private Neighbourhood Choose()
    {
        List<Neighbourhood> open = kinds!.FindAll(kind => !kind.Relaxes || Exchange.RelaxedValues is not null);
        double floor = Policy.PickerFloor * open.Average(kind => kind.Rate) + double.Epsilon;
        double Weight(Neighbourhood kind) => (floor + kind.Rate) / (floor + open.Max(other => other.Rate)) / kind.Effort;
        double[] weights = [.. open.Select(Weight)];
        double drawn = random.NextDouble() * weights.Sum();
        return open[Math.Max(0, Array.FindIndex(weights, weight => (drawn -= weight) <= 0))];
    }

    private long Try(Neighbourhood kind, Func<long[], long> costOf)
    {
        long before = subproblems.Work, cost = costOf(current);
        bool drifts = failures > 0 && random.NextDouble() < Policy.Drift;
        long ceiling = drifts ? cost : cost - 1;
        HashSet<int> kept = kind.Kept(current, random);
        Optimizer part = kind.KeepsOrder
            ? subproblems.Ordering(kept, current, ceiling, random.Next())
            : subproblems.Fixing(kept, current, ceiling, random.Next());
        long setup = part.Engine.Work + subproblems.Work - before;
        long effort = (long)((Policy.LeastEffort + 2 * setup) * Math.Min(1 + failures / Policy.FailuresPerEffort, Policy.MostEfforts));

        if (!drifts) part.AimAt(current);
        if (kind.Relaxes && BranchAndCut.Of(part, effort) is { } relaxed)
        {
            effort *= 3;
            relaxed.Tighten(effort / 3);
            relaxed.Branch(BranchingMode.Fractional);
        }
        OptimizerResult progress = part.Run(ceiling, effort);
        current = progress.Best ?? current;

        long work = part.Engine.Work + subproblems.Work - before + kind.Candidates.Length / 4;
        failures = costOf(current) < cost ? failures / 2 : failures + 1;
        kind.Learn(Distance(costOf(current), cost), work, progress.IsExhausted);
        return work;
    }

    private sealed class Neighbourhood(int[] candidates, Picker picker, bool keepsOrder, Policy policy)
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
