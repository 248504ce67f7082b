using System.CommandLine;

namespace BeeSharp.Examples;

/// <summary>Runs the example that the first argument names.</summary>
internal static class Program
{
    private static int Main(string[] args) => Run(args, Console.Out, Console.Error);

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Applications of BeeSharp. Each checks its own answer.")
        {
            LabellingCommand.Create(output),
            GridCommand.Create(output, sudoku: false),
            GridCommand.Create(output, sudoku: true),
            GraphSearch.Ramsey(output),
            GraphSearch.Extremal(output),
            DnaWords.Command(output),
            DiagnosisCommand.Create(output),
            Roster.Command(output),
            PlanningCommand.Create("shop", "Schedule a flexible job shop.", (file, seconds) => FlexibleShop.Plan(file, seconds, output)),
            PlanningCommand.Create("deliveries", "Route vans to customers.", (file, seconds) => Deliveries.Plan(file, seconds, output)),
        };
        try
        {
            return root.Parse(args, new() { ResponseFileTokenReplacer = null })
                .Invoke(new() { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception problem) when (problem is ExampleException or BeeException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine(problem is ExampleException ? problem.Message : $"error: {problem.Message}");
            return 1;
        }
    }
}

/// <summary>Bad input, or an answer that fails its check.</summary>
internal sealed class ExampleException(string message, string? place = null)
    : Exception(place is null ? $"error: {message}" : $"{place}: error: {message}")
{
    public static void Check(bool holds, string claim)
    {
        if (!holds) throw new ExampleException($"the answer fails its check: {claim}");
    }

    public static int InRange(int value, int min, int max, string name) =>
        value >= min && value <= max ? value : throw new ExampleException($"{name} must be from {min} to {max}, but is {value}");
}
