using System.Text.Json;
using BeeSharp.Search;

namespace BeeSharp.Tests;

/// <summary>The dealing of turns, among strategies that only pretend to work.</summary>
[Trait("SatSolver", "Any")]
public sealed class SchedulerTests : IDisposable
{
    private const long Long = 200_000_000;

    private static readonly Policy Policy = new();

    private readonly SearchRig rig = new(new Model(), new());

    public void Dispose() => rig.Dispose();

    [Fact]
    public void Strategies_that_gain_nothing_share_the_work_by_their_weights()
    {
        double[] parts = Parts(Long, Complete(EngineKind.Sat, weight: 1), Complete(EngineKind.Propagation, weight: 3));
        Assert.Equal(0.25, parts[0], tolerance: 0.01);
    }

    [Theory]
    [InlineData(2_000_000)]
    [InlineData(Long)]
    public void Every_complete_engine_gets_its_part_beside_a_strategy_that_always_gains(long work)
    {
        double[] parts = Parts(work,
            new Fake(rig.Exchange, EngineKind.Incomplete, weight: 1000) { Progress = _ => 1 },
            Complete(EngineKind.Sat, weight: 0.001),
            Complete(EngineKind.Propagation, weight: 0.001),
            Complete(EngineKind.Relaxation, weight: 0.001),
            Complete(EngineKind.Lookahead, weight: 0.001));
        double[] promised = [Policy.SatPart, Policy.PropagationPart, Policy.RelaxationPart, Policy.LookaheadPart];

        // At the end an engine may be waiting for one turn of another.
        Assert.All(parts[1..].Zip(promised), pair => Assert.InRange(pair.First / pair.Second, 0.85, 1.15));
    }

    [Fact]
    public void An_engines_part_is_divided_among_its_strategies_by_their_shares()
    {
        double[] parts = Parts(Long, Complete(EngineKind.Propagation, 1000), Complete(EngineKind.Sat, 1), Complete(EngineKind.Sat, 3));
        Assert.Equal(Policy.SatPart, parts[1] + parts[2], tolerance: 0.01);
        Assert.Equal(3, parts[2] / parts[1], tolerance: 0.3);
    }

    [Theory]
    [InlineData(0.001, 0.2)]
    [InlineData(1, 1)]
    public void A_set_up_waits_until_it_is_earned_by_share_or_by_guarantee(double weight, double costPerWork)
    {
        const long Cost = 5_000_000;
        var (cheap, dear) =
            (Complete(EngineKind.Propagation, weight: 1), new Fake(rig.Exchange, EngineKind.Sat, weight) { SetupWork = Cost });
        var scheduler = new Scheduler(rig.Exchange, rig.Pool, [cheap, dear]);
        scheduler.Run((long)(0.8 * Cost / costPerWork));
        Assert.Equal(0, dear.Done);
        scheduler.Run((long)(0.4 * Cost / costPerWork));
        Assert.InRange(dear.Done, Cost, long.MaxValue);
    }

    [Fact]
    public void A_heuristic_fades_while_it_gains_nothing_and_comes_back_when_it_does()
    {
        double progress = 0;
        Fake heuristic = new(rig.Exchange, EngineKind.Incomplete, weight: 1) { Progress = _ => progress }, engine =
            Complete(EngineKind.Sat, 1);
        var scheduler = new Scheduler(rig.Exchange, rig.Pool, [heuristic, engine]);
        double PartOfNext(long work)
        {
            var (own, all) = (heuristic.Done, scheduler.Work);
            scheduler.Run(work);
            return (heuristic.Done - own) / (double)(scheduler.Work - all);
        }
        Assert.InRange(PartOfNext(30_000), 0.3, 0.7);
        Assert.Equal(Policy.LeastHope / (1 + Policy.LeastHope), PartOfNext(Long), tolerance: 0.01);
        progress = 1;
        Assert.InRange(PartOfNext(Long), 0.8, 1);
    }

    [Theory]
    [InlineData(100_000, 0.6, 1)]
    [InlineData(100 * Long, 0, 0.1)]
    public void A_tree_earns_time_only_if_its_end_is_near(long tree, double least, double most)
    {
        var lookahead = new Fake(rig.Exchange, EngineKind.Lookahead, weight: 1) { Progress = work => (double)work / tree };
        Assert.InRange(Parts(Math.Min(tree, Long), lookahead, Complete(EngineKind.Sat, weight: 1))[0], least, most);
    }

    [Fact]
    public void The_turns_of_a_strategy_do_not_depend_on_who_else_takes_part()
    {
        Fake alone = Complete(EngineKind.Sat, weight: 1), among = Complete(EngineKind.Sat, weight: 1);
        Parts(Long, alone);
        Parts(Long, among, new Fake(rig.Exchange, EngineKind.Incomplete, weight: 5) { Progress = _ => 1 });
        Assert.Equal(alone.Turns[..(among.Turns.Count - 1)], among.Turns[..^1]);
    }

    [Fact]
    public void An_engine_that_is_too_large_drops_out_and_is_an_error_only_if_it_was_the_last()
    {
        Fake Failing(EngineKind engine) => new(rig.Exchange, engine, weight: 1) { Progress = _ => throw new LimitException("too large") };
        Assert.Equal([0, 1], Parts(Long, Failing(EngineKind.Sat), Complete(EngineKind.Propagation, weight: 1)));
        Assert.Throws<LimitException>(() => Parts(Long, Failing(EngineKind.Sat), new Fake(rig.Exchange, EngineKind.Incomplete, weight: 1)));
    }

    [Theory]
    [InlineData(32, 1, 1)]
    [InlineData(2, 8, 2)]
    [InlineData(SolveOptions.AllCores, 6, 6)]
    public void No_more_threads_work_than_there_are_cores(int threads, int cores, int workers) =>
        Assert.Equal(workers, new SolveOptions { Threads = threads, Cores = cores }.Workers);

    [Theory]
    [InlineData(SolveEngine.Auto, false)]
    [InlineData(SolveEngine.Auto, true)]
    [InlineData(SolveEngine.Sat, true)]
    [InlineData(SolveEngine.Propagation, false)]
    public void Every_thread_has_an_engine_to_work_in_before_and_after_a_first_solution(SolveEngine engine, bool optimizes)
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 3, 0, 9);
        if (optimizes) model.Minimize(x[0] + x[1] - x[2]);
        foreach (int threads in new[] { 2, 3, 8, 32 })
        {
            using var many = new SearchRig(model, new() { Engine = engine, Threads = threads, Cores = threads });
            int Engines() => many.Strategies.Where(strategy => strategy.Weight > 0).DistinctBy(strategy => strategy.Slot).Count();
            Assert.InRange(Engines(), threads, 3 * threads + 1);
            many.Exchange.Offer(new([9, 9, 0], "the test"), "test");
            if (optimizes) Assert.InRange(Engines(), threads, 3 * threads + 1);
        }
    }

    [Fact]
    public void Only_a_candidate_that_is_better_is_checked()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 9);
        model.Add(x % 2 == 0);
        model.Minimize(x);
        using var own = new SearchRig(model, new());
        Assert.True(own.Exchange.Offer(new([4], "the test"), "test").IsBest);
        Assert.Equal((false, 0), own.Exchange.Offer(new([5], "the test"), "test"));
        Assert.Throws<SolverException>(() => own.Exchange.Offer(new([3], "the test"), "test"));
    }

    [Fact]
    public void The_policy_is_overridden_by_name_within_its_ranges()
    {
        Assert.Equal(Policy with { SatPart = 0.3, Patience = 5000 }, Policy.With("sat-part=0.3,patience=5e3"));
        Assert.Contains("no setting 'sat'", Assert.Throws<FormatException>(() => Policy.With("sat=1")).Message);
        Assert.Contains("from 0 to", Assert.Throws<FormatException>(() => Policy.With("sat-part=2")).Message);
        Assert.Throws<FormatException>(() => Policy.With("sat-part"));
        IEnumerable<string> defaults = typeof(Policy).GetProperties().Select(setting =>
            $"{JsonNamingPolicy.KebabCaseLower.ConvertName(setting.Name)}={setting.GetValue(Policy)}");
        Assert.Equal(Policy, Policy.With(string.Join(',', defaults)));
    }

    private Fake Complete(EngineKind engine, double weight) => new(rig.Exchange, engine, weight);

    private double[] Parts(long work, params Fake[] strategies)
    {
        new Scheduler(rig.Exchange, rig.Pool, strategies).Run(work);
        return Array.ConvertAll(strategies, each => each.Done / (double)strategies.Sum(other => other.Done));
    }

    private sealed class Fake(IExchange exchange, EngineKind engine, double weight) : Strategy(exchange)
    {
        public List<long> Turns { get; } = [];

        public long Done => Spent;

        public long SetupWork { get; init; }

        public Func<long, double> Progress { get; init; } = _ => 0;

        public override EngineKind Engine => engine;

        public override double Weight => weight;

        public override double Setup => Turns.Count == 0 ? SetupWork : 0;

        public override bool IsComplete => engine is EngineKind.Sat or EngineKind.Propagation;

        protected override long Run(long work)
        {
            Advance(Progress(work));
            long all = work + (long)Setup;
            Turns.Add(work);
            return all;
        }
    }
}
