using System.Collections.Concurrent;

namespace BeeSharp.Bench;

/// <summary>The raw rows, appended as each run ends so that an interrupted benchmark can resume. The latest row of a run counts.</summary>
internal static class Journal
{
    private const string Mark = "# bee benchmark 1\n", Heading = Mark + Row.Header + "\n";

    /// <summary>The finished row of each planned run, performing those that <paramref name="path"/> lacks.</summary>
    public static List<Row> Complete(string path, List<(Row Plan, Func<Row, Row> Run)> runs, int jobs, bool fresh, TextWriter log)
    {
        string text = File.Exists(path) ? File.ReadAllText(path) : Heading;
        if (!text.StartsWith(Mark, StringComparison.Ordinal))
            throw new FormatException($"{path} is not a file of this benchmark's results");

        // An interrupted write leaves half a line.
        string whole = text[..(text.LastIndexOf('\n') + 1)];
        if (whole != text || !File.Exists(path)) File.WriteAllText(path, whole);
        var done = new Dictionary<(string, string, int, int, string), Row>();
        foreach (Row row in whole.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(2).Select(Row.Parse)) done[row.Key] = row;

        var missing = runs.FindAll(run => fresh || done.GetValueOrDefault(run.Plan.Key) is null or { Answer: Answer.Error });
        int count = 0;
        Parallel.ForEach(Partitioner.Create(missing, EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = jobs }, run =>
        {
            Row row = run.Run(run.Plan);
            lock (done)
            {
                done[row.Key] = row;
                File.AppendAllText(path, row + "\n");
                log.WriteLine(
                    $"[{++count}/{missing.Count}] {row.Model} {row.Contender} #{row.Seed}: {row.Outcome}, {row.Seconds:F2} s {row.Note}");
            }
        });
        return runs.ConvertAll(run => done[run.Plan.Key]);
    }
}
