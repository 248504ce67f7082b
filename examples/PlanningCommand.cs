using System.CommandLine;

namespace BeeSharp.Examples;

/// <summary>What the planning examples share: a time limit, and a drawing of the best plan found by then.</summary>
internal static class PlanningCommand
{
    public static Option<int> TimeLimit() =>
        new("--time-limit") { Description = "Take the best plan after so long", HelpName = "SECONDS", DefaultValueFactory = _ => 10 };

    /// <param name="name">Of the command.</param>
    /// <param name="description">For its help.</param>
    /// <param name="plan">Given the input file and the seconds, prints a plan and returns its drawing; null if there is none.</param>
    public static Command Create(string name, string description, Func<string, int, string?> plan)
    {
        var (file, seconds) = (new Argument<string>("file") { Description = "See examples/README.md" }, TimeLimit());
        var svg = new Option<string?>("--svg") { Description = "Draw the plan in this file", HelpName = "FILE" };
        var command = new Command(name, description) { file, svg, seconds };
        command.SetAction(given =>
        {
            var (input, target) = (given.GetRequiredValue(file), given.GetValue(svg));
            Svg.CheckTarget(target, input);
            if (plan(input, given.GetValue(seconds)) is { } drawing && target is not null) File.WriteAllText(target, drawing);
        });
        return command;
    }

    /// <summary>Prints how the search ended, and returns the best solution. The objective counts in so many parts of its unit.</summary>
    public static Solution? Solve(Model model, int seconds, string objective, TextWriter output, decimal parts = 1)
    {
        var limit = TimeSpan.FromSeconds(ExampleException.InRange(seconds, 0, int.MaxValue, "--time-limit"));
        SolveResult result = model.Solve(new() { TimeLimit = limit });
        string best = $"{objective} {result.ObjectiveValues.Sum() / parts}";
        output.WriteLine(result.Status switch
        {
            SolveStatus.Optimal => $"{best}, which is the least",
            SolveStatus.Satisfiable when result.Bound > 0 => $"{best}, and no less than {result.Bound / parts} is possible",
            SolveStatus.Satisfiable => $"{best}, which may not be the least",
            SolveStatus.Unsatisfiable => "There is no plan.",
            _ => "No plan was found in time.",
        });
        if (result.Status == SolveStatus.Unsatisfiable && model.Explain(new() { TimeLimit = limit }) is { Constraints.Count: > 0 } why)
            output.WriteLine($"These cannot all hold:{string.Concat(why.Constraints.Select(rule => $"{output.NewLine}  {rule.Label}"))}");
        return result.Solution;
    }
}
