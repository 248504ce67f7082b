using System.CommandLine;

namespace BeeSharp.Examples;

internal static class GridCommand
{
    public static Command Create(TextWriter output, bool sudoku)
    {
        var file = new Argument<string>("grid") { Description = "A file with a row a line, and '.' for each hole" };
        var solve = new Command("solve", "Fill the holes of a grid.") { file };
        solve.SetAction(given => output.WriteLine(
            new Quasigroup(Grid.Read(given.GetRequiredValue(file)), sudoku).Solve()?.ToString() ?? "The grid cannot be completed."));

        var order = new Option<int>("--order") { Description = "The number of rows", DefaultValueFactory = _ => sudoku ? 9 : 25 };
        var holes = new Option<int?>("--holes") { Description = "The number of holes; by default 42% of the cells" };
        var seed = new Option<int>("--seed") { Description = "Equal seeds give equal grids" };
        var generate = new Command("generate", "Print a grid that has at least one solution.") { order, holes, seed };
        generate.SetAction(given =>
        {
            int n = ExampleException.InRange(given.GetValue(order), 1, 225, "--order");
            if (sudoku && !double.IsInteger(Math.Sqrt(n))) throw new ExampleException($"--order must be a square such as 9, but is {n}");
            int count = ExampleException.InRange(given.GetValue(holes) ?? n * n * 42 / 100, 0, n * n, "--holes");
            output.WriteLine(new GridGenerator(n, given.GetValue(seed)).Generate(count, sudoku));
        });

        return sudoku
            ? new("sudoku", "Solve or generate a Sudoku.") { solve, generate }
            : new("quasigroup", "Complete or generate a partial Latin square.") { solve, generate };
    }
}
