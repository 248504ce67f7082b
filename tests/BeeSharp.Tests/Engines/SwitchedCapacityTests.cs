using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class SwitchedCapacityTests
{
    [Fact]
    public void The_relaxation_counts_the_slots_that_are_needed()
    {
        for (int style = 0; style < 3; style++)
        {
            SolveResult result = Slots(new(style), style, tasks: 45, slots: 20, capacity: 4).Solve();
            Assert.Equal((SolveStatus.Optimal, 12), (result.Status, result.ObjectiveValues[0]));
        }
    }

    [Fact]
    public void Its_rows_lose_no_optimum()
    {
        foreach (int seed in Enumeration.Seeds(60))
        {
            Model model = Slots(new(seed), seed % 4, tasks: 6, slots: 5, capacity: 1 + seed % 3);
            SolveResult relaxed = model.Solve(new()
            {
                Engine = SolveEngine.Propagation,
                Compile = new() { Without = Technique.Cores | Technique.Neighbourhoods },
                Policy = new() { PropagationWeight = 0.001, PropagationPart = 0 },
            });
            Assert.Equal(model.Solve(new() { Engine = SolveEngine.Sat }).ObjectiveValues, relaxed.ObjectiveValues);
        }
    }

    // In the last style one task does not switch its slot on, so the row would be wrong.
    private static Model Slots(Random random, int style, int tasks, int slots, int capacity)
    {
        var model = new Model();
        BoolVar[][] takes = [.. new int[tasks].Select(_ => model.NewBools(slots))];
        foreach (BoolVar[] row in takes) model.Add(ExactlyOne(row) & All(row.Where(_ => random.Next(4) == 0).Select(bit => !bit)));
        IntExpr IsUsed(int slot)
        {
            BoolVar[] column = [.. takes.Select(row => row[slot])];
            model.Add(Count(column) <= capacity);
            if (style < 2) return style == 0 ? Max(column.Select(bit => bit.ToInt())) : Any(column).ToInt();
            BoolVar isOpen = model.NewBool();
            model.Add(All(column.SkipLast(style - 2).Select(bit => bit.Implies(isOpen))));
            return isOpen.ToInt();
        }
        model.Minimize(Sum([.. Enumerable.Range(0, slots).Select(IsUsed)]));
        return model;
    }
}
