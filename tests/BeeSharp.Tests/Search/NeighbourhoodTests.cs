using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Search;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

public class NeighbourhoodTests
{
    [Fact]
    public void A_task_that_keeps_its_order_still_avoids_one_that_never_moves()
    {
        // The task at variable 1 would rather start at 11, during the break. Variable 2 is a kept time that turns out to be fixed.
        Affine one = Affine.Constant(1), five = Affine.Constant(5);
        Statement[] statements =
        [
            new CumulativeStatement([new(Affine.Constant(10), five, one), new(Affine.Of(1), five, one)], one),
            new Clause([Atom.AtLeast(2, 1)]),
            new LinearStatement(Atom.True, [Addend.Of(1, 3), Addend.Of(1, 1)], 11, null),
            new LinearStatement(Atom.True, [Addend.Of(1, 3), Addend.Of(-1, 1)], -11, null),
        ];
        Domain times = Domain.Range(0, 20);
        var problem = new Problem([Domain.Range(0, 0), times, Domain.Range(0, 1), times], statements) { Cost = new([Addend.Of(1, 3)], 0) };
        var subproblems = new Subproblems(new(problem), copy => new SolveOptions().NewEngine(copy, default));
        Optimizer part = subproblems.Ordering([1, 2], [0, 20, 1, 9], ceiling: 8, seed: 0);
        Assert.Equal([0, 15, 1, 4], part.Run(ceiling: 8, work: 10_000).Best!);
    }

    [Fact]
    public void Tasks_that_start_at_views_of_one_variable_keep_their_order()
    {
        // They start at x and at 20 - x, and the cost would have them meet.
        Affine one = Affine.Constant(1), five = Affine.Constant(5), x = Affine.Of(1);
        CumulativeStatement machine = new([new(x, five, one), new(-x + 20, five, one)], one);
        LinearStatement distance = new(Atom.True, [Addend.Of(1, 2), Addend.Of(1, 1)], 10, null);
        var problem = new Problem([Domain.Range(0, 0), Domain.Range(0, 20), Domain.Range(0, 20)], [machine, distance])
        {
            Cost = new([Addend.Of(1, 2)], 0),
        };
        var subproblems = new Subproblems(new(problem), copy => new SolveOptions().NewEngine(copy, default));
        Optimizer part = subproblems.Ordering([1], [0, 0, 10], ceiling: 9, seed: 0);
        Assert.Equal([0, 7, 3], part.Run(ceiling: 9, work: 10_000).Best!);
    }

    [Fact]
    public void The_best_assignment_is_made_anew_for_the_next_objective()
    {
        var model = new Model();
        IntVar x = model.NewInt("v", 0, 9), y = model.NewInt("v", 0, 9);
        model.Add(x + y >= 5);
        model.Minimize(x);
        model.Minimize(Abs(x - y) + x * y);
        var options = new SolveOptions();
        using var rig = new SearchRig(model, options);
        rig.Exchange.Offer(new([0, 7], "the test"), "test");
        foreach (var (level, cost) in new[] { 0L, 7L }.Index())
        {
            var query = new Query(model, options) { Objectives = model.Objectives, Level = level };
            using var exchange = new Exchange(query, rig.Incumbent, rig.Pool.Checker, default);
            StatedProblem stated = rig.Pool.Propagation[0].Open(exchange).Session.Stated;
            long[] best = stated.Complete(exchange).Assignment!;
            Assert.Equal(stated.Problem.Domains.Length, best.Length);
            Assert.Equal(cost, stated.Problem.Cost!.ValueIn(best));
        }
    }
}
