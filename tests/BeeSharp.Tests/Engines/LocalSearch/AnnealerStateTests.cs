using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class AnnealerStateTests
{
    [Fact]
    public void After_moves_and_undos_the_state_is_what_a_fresh_evaluation_gives()
    {
        HashSet<Type> kinds = [];
        IEnumerable<Model> models = Enumeration.Seeds(300).Select(seed => AnnealerTests.Tiny(seed, out _))
            .Concat(PlanningModels.Kinds.Keys.SelectMany(_ => Enumeration.Seeds(2), PlanningModels.Of))
            .Concat(Enumeration.Seeds(20).Select(Fleet));
        foreach (var (seed, model) in models.Index())
        {
            if (Meanings.Restate(model, new() { Simplify = seed % 3 > 0, KeepsRoutes = model.HasRoutes }) is not var (problem, _)) continue;
            Enumeration.Explained(model, $"model {seed}", () => Stir(problem, seed, kinds));
        }

        Type[] parts = [typeof(Invariant), typeof(Move), typeof(ImplicitConstraint)];
        Assert.Empty(typeof(Annealer).Assembly.GetTypes().Where(type => !type.IsAbstract && parts.Any(type.IsSubclassOf)).Except(kinds));
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        foreach (string kind in PlanningModels.Kinds.Keys)
        {
            Annealer annealer = Annealer.For(Meanings.Restate(PlanningModels.Of(kind, seed: 1)).Value.Problem, seed: 1);
            for (int turn = 0; turn < 3; turn++) annealer.Run(work: 10_000);
            long before = GC.GetAllocatedBytesForCurrentThread();
            long[] better = annealer.Run(work: 20_000);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(better is null && allocated == 0, $"{kind}: {allocated} bytes");
        }
    }

    private static Model Fleet(int seed)
    {
        var fleet = new RandomFleet(seed, stops: 6, count: 2);
        fleet.Model.Minimize(fleet.Cost);
        return fleet.Model;
    }

    // Keeps moves at random, so it visits bad states as well as good ones.
    private static void Stir(Problem problem, int seed, HashSet<Type> kinds)
    {
        Annealer annealer = Annealer.For(problem, seed);
        annealer.Run(work: 20);
        var (net, random) = (annealer.Network, new Random(seed));
        kinds.UnionWith(net.Invariants.Select(invariant => invariant.GetType())
            .Concat(annealer.Decisions.Structures.Select(part => part.GetType())));
        for (int step = 0; step < 60; step++)
        {
            Move move = annealer.Moves.Entries[random.Next(annealer.Moves.Entries.Count)].Move;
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
            AssertFresh(annealer, problem);
        }
    }

    private static long[] Values(Network net) => [.. Enumerable.Range(0, net.Domains.Length).Select(variable => net[variable])];

    private static void AssertFresh(Annealer annealer, Problem problem)
    {
        Network net = annealer.Network;
        long[] values = Values(net);
        Assert.True(net.Domains.Zip(values).All(pair => pair.First.Contains(pair.Second)));
        Assert.True(problem.Cost.ValueIn(values) - problem.Cost.Constant == net.Cost);
        Assert.True(net.Invariants.Where(invariant => invariant.Violation > 0).ToHashSet().SetEquals(net.Violated.ToArray()));
        Assert.Equal(net.Invariants.Sum(invariant => invariant.Weight * invariant.Violation), net.Penalty, tolerance: 1e-6);
        if (net.Violated.IsEmpty) Assert.True(Meanings.IsSolution(problem, annealer.Completed(values)));

        // No invariant was left asleep, though a cycle may have been cut short.
        if (net.Invariants.Any(invariant => invariant.IsCyclic && invariant.Violation > 0)) return;
        foreach (Invariant invariant in net.Invariants) net.Wake(invariant);
        net.Propagate();
        Assert.True(net.Invariants.Any(invariant => invariant.IsCyclic) || (values.SequenceEqual(Values(net)) && net.PenaltyRise == 0));
        net.Undo();
        if (!net.Invariants.Any(invariant => invariant.IsCyclic || invariant is ListSchedule)) AssertSameAsNew(annealer, problem, values);
    }

    // The totals and counts of a new network, given the same values, yield the same violations.
    private static void AssertSameAsNew(Annealer annealer, Problem problem, long[] values)
    {
        if (annealer.Network.Random.Below(10) > 0) return;
        Network fresh = Annealer.For(problem, seed: 0).Network;
        for (int variable = 0; variable < values.Length; variable++) fresh.Set(variable, values[variable]);
        fresh.Propagate();
        foreach (var (invariant, twin) in annealer.Network.Invariants.Zip(fresh.Invariants))
            if (invariant is not Placement && invariant.GetType().DeclaringType != typeof(Kinds.RouteOutput))
                Assert.Equal(invariant.Violation, twin.Violation);
    }
}
