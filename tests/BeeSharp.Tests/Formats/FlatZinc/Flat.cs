using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Tests;

/// <summary>Shorthand for tests of FlatZinc.</summary>
internal static class Flat
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static FlatZincFile Read(string text) => FlatZincFile.Read(new StringReader(text), "m.fzn", Cancellation);

    /// <summary>Every solution as the values of <paramref name="over"/>, sorted.</summary>
    public static string[] Solutions(Model model, IReadOnlyList<IVariable> over, CompileOptions? options = null) =>
        Sorted(model.Solutions(over, new() { Compile = options ?? new() }, Cancellation).Select(solution => over.Select(solution.ValueOf)));

    public static string Printed(FlatZincFile file, Solution solution) => Cli.TextReport.Format(file, solution);

    public static IEnumerable<T[]> Product<T>(IEnumerable<T[]> domains) => domains.Aggregate<T[], IEnumerable<T[]>>(
        [[]], (partial, domain) => partial.SelectMany(values => domain.Select<T, T[]>(value => [.. values, value])));

    public static string[] Sorted(IEnumerable<IEnumerable<long>> rows) =>
        [.. rows.Select(row => string.Join(' ', row)).Order(StringComparer.Ordinal)];
}
