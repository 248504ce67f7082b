using BeeSharp.LocalSearch;
using BeeSharp.LocalSearch.Moves;
using BeeSharp.LocalSearch.Scheduling;
using BeeSharp.LocalSearch.State;
using BeeSharp.LocalSearch.Structures;
using BeeSharp.Statements;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class WalkerStateTests
{
    [Fact]
    public void After_moves_and_undos_the_state_is_what_a_fresh_evaluation_gives()
    {
        HashSet<Type> kinds = [];
        IEnumerable<Model> models = Enumeration.Seeds(300).Select(seed => WalkerTests.Tiny(seed, out _))
            .Concat(PlanningModels.Kinds.Keys.SelectMany(_ => Enumeration.Seeds(2), PlanningModels.Of));
        foreach (var (seed, model) in models.Index())
        {
            if (Meanings.Restate(model, new() { Simplify = seed % 3 > 0 }) is not var (problem, _)) continue;
            Enumeration.Explained(model, $"model {seed}", () => Stir(problem, seed, kinds));
        }

        Type[] parts = [typeof(Rule), typeof(Move), typeof(Structure)];
        Assert.Empty(typeof(Walker).Assembly.GetTypes().Where(type => !type.IsAbstract && parts.Any(type.IsSubclassOf)).Except(kinds));
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        foreach (string kind in PlanningModels.Kinds.Keys)
        {
            Walker walker = Walker.For(Meanings.Restate(PlanningModels.Of(kind, seed: 1)).Value.Problem, seed: 1);
            for (int turn = 0; turn < 3; turn++) walker.Run(work: 10_000);
            long before = GC.GetAllocatedBytesForCurrentThread();
            long[] better = walker.Run(work: 20_000);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(better is null && allocated == 0, $"{kind}: {allocated} bytes");
        }
    }

    // Keeps moves at random, so it visits bad states as well as good ones.
    private static void Stir(Problem problem, int seed, HashSet<Type> kinds)
    {
        Walker walker = Walker.For(problem, seed);
        walker.Run(work: 20);
        var (net, random) = (walker.Network, new Random(seed));
        kinds.UnionWith(net.Rules.Select(rule => rule.GetType()).Concat(walker.Decisions.Structures.Select(part => part.GetType())));
        for (int step = 0; step < 60; step++)
        {
            Move move = walker.Repertoire.Entries[random.Next(walker.Repertoire.Entries.Count)].Move;
            if (!move.Applies) continue;
            long[] before = Values(net);
            move.Make(allowance: random.Next(2) * 1e9);
            if (!Values(net).SequenceEqual(before)) kinds.Add(move.GetType());
            if (random.Next(3) > 0) net.Keep();
            else
            {
                net.Undo();
                Assert.Equal(before, Values(net));
            }
            AssertFresh(walker, problem);
        }
    }

    private static long[] Values(Network net) => [.. Enumerable.Range(0, net.Domains.Length).Select(variable => net[variable])];

    private static void AssertFresh(Walker walker, Problem problem)
    {
        Network net = walker.Network;
        long[] values = Values(net);
        Assert.True(net.Domains.Zip(values).All(pair => pair.First.Contains(pair.Second)));
        Assert.True(problem.Cost.ValueIn(values) - problem.Cost.Constant == net.Cost);
        Assert.True(net.Rules.Where(rule => rule.Violation > 0).ToHashSet().SetEquals(net.Violated.ToArray()));
        Assert.Equal(net.Rules.Sum(rule => rule.Weight * rule.Violation), net.Penalty, tolerance: 1e-6);
        if (net.Violated.IsEmpty) Assert.True(Meanings.IsSolution(problem, walker.Completed(values)));

        // No rule was left asleep, though a cycle may have been cut short.
        if (net.Rules.Any(rule => rule.IsCyclic && rule.Violation > 0)) return;
        foreach (Rule rule in net.Rules) net.Wake(rule);
        net.Settle();
        Assert.True(net.Rules.Any(rule => rule.IsCyclic) || (values.SequenceEqual(Values(net)) && net.PenaltyRise == 0));
        net.Undo();
        if (!net.Rules.Any(rule => rule.IsCyclic || rule is Schedule)) AssertSameAsNew(walker, problem, values);
    }

    // The totals and counts of a new network, given the same values, yield the same violations.
    private static void AssertSameAsNew(Walker walker, Problem problem, long[] values)
    {
        if (walker.Network.Dice.Below(10) > 0) return;
        Network fresh = Walker.For(problem, seed: 0).Network;
        for (int variable = 0; variable < values.Length; variable++) fresh.Set(variable, values[variable]);
        fresh.Settle();
        foreach (var (rule, twin) in walker.Network.Rules.Zip(fresh.Rules))
            if (rule is not Seat) Assert.Equal(rule.Violation, twin.Violation);
    }
}
