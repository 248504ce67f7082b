using BeeSharp.Bench;
using BeeSharp.Search;

namespace BeeSharp.Tests.Limits;

/// <summary>Every operation at a large size, in every strategy: no loop may run long without a poll, or without being charged.</summary>
[Trait("SatSolver", "Any")]
public class PollingTests
{
    // A step takes a few nanoseconds. A few passes over the model may go between two polls, but no loop over its pairs.
    private const int StepsPerItem = 500, StepsPerTurn = 20_000_000, StepsOfGrace = 30_000_000, StepsPerUnit = 2000;

    private static readonly int Size = int.Parse(Environment.GetEnvironmentVariable("BEE_POLLING_SIZE") ?? "2000", null);

    public static TheoryData<string, bool> Cases =>
        [.. from op in LargeModel.Operations from isWide in new[] { false, true } select (op, isWide)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Long_loops_poll_and_are_charged(string op, bool isWide) =>
        Assert.True(Instrumented.Call(Faults, op, isWide) is var faults && faults is "", (string)faults);

    [Fact]
    public void A_loop_that_does_not_poll_is_caught() =>
        Assert.Contains("no poll in Constraints.WeightedSum", (string)Instrumented.Call(BuildWithoutPolls));

    private static string BuildWithoutPolls()
    {
        using var watch = new Steps.Watch(mostBetweenPolls: 100);
        _ = new LargeModel("Sum", size: 2000, slack: 1);
        return string.Join("\n", watch.Faults.Select(fault => fault.Replace("IntExpr..ctor < ", "")));
    }

    // A turn that is cancelled spoils the sessions, so the other strategies then begin afresh.
    private static string Faults(string op, bool isWide)
    {
        var large = new LargeModel(op, Size, slack: isWide ? Size : 3);
        HashSet<string> faults = [];
        HashSet<(string, bool)> tried = [];
        for (int before = -1; tried.Count > before;)
        {
            before = tried.Count;
            if (!Search(large, tried, faults)) break;
        }
        return string.Join("\n", faults);
    }

    /// <summary>Gives each strategy a turn before there is a solution, and one after. Tells whether that was cut short.</summary>
    private static bool Search(LargeModel large, HashSet<(string, bool)> tried, HashSet<string> faults)
    {
        var options = new SolveOptions { Compile = new() { MemoryLimit = 40 << 20 } };
        using var watch = new Steps.Watch((long)StepsPerItem * Size);
        using var rig = new SearchRig(large.Model, options, mayCommit: true, watch.Token);
        Exchange search = rig.Exchange;
        long compileWork = 0;
        if (Step("the survey", () => compileWork = rig.Strategies.Length > 0 ? search.Query.Estimate.CompileWork : 0)) return false;
        Strategy[] strategies = rig.Strategies;
        if (strategies.Any(TakeTurn)) return true;
        if (Step("the check", () => compileWork + search.Offer(new(large.Solution, "the test"), "test").Work)) return false;
        return strategies.Any(TakeTurn);

        bool TakeTurn(Strategy strategy) =>
            !search.IsSettled && strategy.Slot.Failure is null && strategy.Weight > 0 && tried.Add((strategy.Name, search.HasSolution))
            && Step(strategy.Name, () => strategy.TakeTurn(10_000).Work, strategy.Slot);

        bool Step(string name, Func<long> step, EngineSlot slot = null)
        {
            long start = watch.Count;
            watch.CancelAt = start + StepsPerTurn;
            try
            {
                long work = step(), steps = watch.Count - start;
                if (steps > StepsPerUnit * work + StepsPerItem * Size) faults.Add($"{name} was charged {work} for {steps} steps");
            }
            catch (LimitException limit)
            {
                if (slot is null) return true;
                slot.Failure = limit;
            }
            catch (OperationCanceledException)
            {
            }
            faults.UnionWith(watch.Faults);
            if (watch.Count > watch.CancelAt + StepsOfGrace) faults.Add($"{name} went on for {watch.Count - watch.CancelAt} steps");
            return watch.Token.IsCancellationRequested;
        }
    }
}
