namespace BeeSharp.Tests;

/// <summary>One run of an example program, in this process.</summary>
internal sealed record ExampleRun(int Exit, string[] Lines, string Error)
{
    public static ExampleRun Of(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int exit = Examples.Program.Run(arguments, output, error);
        return new(exit, output.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries), error.ToString().TrimEnd());
    }

    /// <summary>
    /// Runs <paramref name="command"/> with FILE standing for a file that holds <paramref name="text"/>, also in the errors.
    /// </summary>
    public static ExampleRun On(string text, string command) => WithFile(text, file =>
    {
        ExampleRun run = Of([.. command.Split(' ').Select(word => word == "FILE" ? file : word == "ADDER" ? Input("adder.bench") : word)]);
        return run with { Error = run.Error.Replace(file, "FILE") };
    });

    public static T WithFile<T>(string text, Func<string, T> use)
    {
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllText(file, text);
            return use(file);
        }
        finally
        {
            File.Delete(file);
        }
    }

    public static string Input(string name) => BeeTesting.PathOf($"examples/inputs/{name}");

    public string[] Succeeded()
    {
        Assert.Equal((0, ""), (Exit, Error));
        return Lines;
    }
}
