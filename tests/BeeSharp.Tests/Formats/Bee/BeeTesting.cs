using BeeSharp.Formats.Bee;

namespace BeeSharp.Tests;

/// <summary>Solution sets as sorted lines such as "1 -2 0", with the printed variables in order of declaration.</summary>
internal static class BeeTesting
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static BeeFile Read(string text) => BeeFile.Read(text, "m.bee", Token);

    public static string Show(IEnumerable<IEnumerable<long>> solutions) =>
        string.Join("; ", solutions.Select(values => string.Join(' ', values)).Order(StringComparer.Ordinal));

    public static List<long[]> Solve(Model model, bool simplify = true) =>
        [.. model.Solutions(new SolveOptions { Compile = new() { Simplify = simplify } }, Token)
            .Select(each => model.Variables.Select(each.ValueOf).ToArray())];

    public static void AssertSolutions(string expected, string text)
    {
        foreach (bool simplify in new[] { true, false })
        {
            string actual;
            try
            {
                actual = Show(Solve(Read(text).Model, simplify));
            }
            catch (Exception failure)
            {
                actual = failure.ToString();
            }
            Assert.True(expected == actual, $"With Simplify = {simplify}:\n{text}\nexpected: {expected}\nactual:   {actual}");
        }
    }

    public static IEnumerable<long[]> Assignments(IEnumerable<IEnumerable<long>> domains) => domains.Aggregate(
        (IEnumerable<long[]>)[[]], (prefixes, domain) => prefixes.SelectMany(prefix => domain.Select(value => (long[])[.. prefix, value])));

    /// <summary>A file or folder of the checkout that the tests were built in.</summary>
    public static string PathOf(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "BeeSharp.slnx"))) folder = folder.Parent;
        return Path.Combine(folder.FullName, relative);
    }
}
