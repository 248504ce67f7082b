using System.Globalization;
using BeeSharp.Formats;
using BeeSharp.Modeling;

namespace BeeSharp.Cluster;

/// <summary>What a worker has established about a case.</summary>
/// <param name="Solutions">When enumerating: the case's solutions.</param>
/// <param name="Bound">Otherwise: the value that no solution of the case beats; null if it has no solution at all.</param>
/// <param name="IsExhausted">False if the case may have more solutions than the job asks for.</param>
internal sealed record CaseResult(IReadOnlyList<Solution> Solutions, long? Bound, bool IsExhausted)
{
    /// <summary>When counting: the number of the case's solutions.</summary>
    public long Count { get; init; }
}

/// <summary>
/// Writes and reads what workers have found. A file that is damaged, belongs to another job, repeats another file,
/// or holds something that is not a solution is reported once and never counted.
/// </summary>
internal sealed class Ledger(Job job, Action<string> warn)
{
    private const string ResultKind = "result", SolutionKind = "solution";

    private readonly ModelChecker checker = new(job.File.Model);
    private readonly HashSet<string> reported = [];
    private readonly Lock gate = new();
    private (Solution Solution, long Value)? best;

    /// <summary>The best solution that has been saved or seen so far.</summary>
    public (Solution Solution, long Value)? Best
    {
        get
        {
            lock (gate) return best;
        }
    }

    public void SaveBest(Solution solution, CancellationToken cancellation)
    {
        long value = job.ValueOf(solution);
        if (!job.IsBetter(value, Best?.Value)) return;
        Job.Save(job.BestFolder, Name(value), SolutionKind, job.Version, records =>
        {
            records.Write("job", job.Id);
            records.Write("solution", solution.Values);
        }, cancellation);
        Offer(solution, value);
    }

    /// <summary>
    /// Saves a case's result. The solutions are written as they come, and <paramref name="outcome"/> is asked after the last.
    /// </summary>
    public void SaveResult(
        int number, IEnumerable<Solution> solutions, Func<(long? Bound, bool IsExhausted)> outcome, CancellationToken cancellation) =>
        Job.Save(job.ResultsFolder, Name(number), ResultKind, job.Version, records =>
        {
            records.Write("job", job.Id);
            records.Write("case", number);
            foreach (Solution solution in solutions) records.Write("solution", solution.Values);
            var (bound, isExhausted) = outcome();
            if (bound is { } value) records.Write("bound", value);
            records.Write("exhausted", isExhausted ? "yes" : "no");
        }, cancellation);

    public void SaveCount(int number, long count, CancellationToken cancellation) =>
        Job.Save(job.ResultsFolder, Name(number), ResultKind, job.Version, records =>
        {
            records.Write("job", job.Id);
            records.Write("case", number);
            records.Write("count", count);
        }, cancellation);

    /// <summary>Brings <see cref="Best"/> up to date. Names tell values, so this opens only a file that would be an improvement.</summary>
    public void LookForBest()
    {
        IEnumerable<long> values = Numbers(job.BestFolder).Order();
        foreach (long value in job.Objective is { Maximize: true } ? values.Reverse() : values)
        {
            if (!job.IsBetter(value, Best?.Value)) return;
            Solution? solution = Read(job.BestFolder, value, SolutionKind, records =>
                Checked(records, records.Numbers(records.Required("solution"))) is var found && job.ValueOf(found) == value
                    ? found
                    : throw records.Mistake("its solution does not have the value in its name"));
            if (solution is not null) Offer(solution, value);
        }
    }

    /// <summary>The numbers of the cases that have a result file, sound or not, in order.</summary>
    public IEnumerable<int> Listed() =>
        Numbers(job.ResultsFolder, number => number >= 1 && number <= job.Cases.Count).Order().Select(number => (int)number);

    /// <summary>The result of a case, or null if it has none that counts.</summary>
    public CaseResult? ResultOf(int number)
    {
        if (Read(job.ResultsFolder, number, ResultKind, records => ReadResult(records, number)) is not { } result) return null;

        // A case that was closed by a solution from elsewhere stays closed only while a solution as good can be shown.
        if (IsUnbacked(result)) LookForBest();
        if (!IsUnbacked(result)) return result;
        Reject(Path.Combine(job.ResultsFolder, Name(number)), "the solution that it rests on is missing");
        return null;
    }

    private static string Name(long number) => number.ToString(CultureInfo.InvariantCulture);

    private bool IsUnbacked(CaseResult result) => result.Bound is { } bound && job.IsBetter(bound, Best?.Value);

    private CaseResult ReadResult(RecordReader records, int number)
    {
        long stated = records.Number(records.Required("case"));
        if (stated != number) throw records.Mistake($"it is a duplicate of the result of case {stated}");
        if (job.Counts)
        {
            long count = records.Number(records.Required("count"));
            return count >= 0 ? new([], null, IsExhausted: true) { Count = count } : throw records.Mistake("its count is negative");
        }
        List<Solution> solutions = [];
        HashSet<string> seen = [];
        while (records.OptionalNumbers("solution") is { } values)
        {
            Solution solution = Checked(records, values);
            if (!job.Cases[number - 1].Contains(solution)) throw records.Mistake("it holds a solution of another case");
            if (!seen.Add(string.Join(' ', job.File.Model.Variables.Select(solution.ValueOf))))
                throw records.Mistake("it holds a solution twice");
            solutions.Add(solution);
        }
        long? bound = records.Optional("bound") is { } text ? records.Number(text) : null;
        return new(solutions, bound, records.Required("exhausted") == "yes");
    }

    private Solution Checked(RecordReader records, long[] values)
    {
        lock (gate)
        {
            string? fault = values.Length == job.File.Model.AllVariables.Count ? checker.Fault(values) : "the number of values is wrong";
            if (fault is not null) throw records.Mistake($"it holds something that is not a solution: {fault}");
            return new(job.File.Model, values);
        }
    }

    private T? Read<T>(string folder, long number, string kind, Func<RecordReader, T> read) where T : class
    {
        string path = Path.Combine(folder, Name(number));
        if (!File.Exists(path)) return null;
        try
        {
            using var input = new StreamReader(path);
            var records = new RecordReader(input, path, kind, Job.LatestVersion);
            if (records.Required("job") != job.Id) throw records.Mistake("it belongs to another job");
            T contents = read(records);
            records.End();
            return contents;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            Reject(path, error is InputException input ? input.Diagnostics[0].Message : OutputFile.Reason(error));
            return null;
        }
    }

    /// <summary>The names in a folder that are numbers. Names that start with a dot are files still being written.</summary>
    private IEnumerable<long> Numbers(string folder, Predicate<long>? fits = null)
    {
        foreach (string path in Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [])
        {
            string name = Path.GetFileName(path);
            if (long.TryParse(name, CultureInfo.InvariantCulture, out long number) && name == Name(number) && fits?.Invoke(number) != false)
                yield return number;
            else if (!name.StartsWith('.')) Reject(path, "no worker of this job writes that name, so it is a duplicate or foreign");
        }
    }

    private void Offer(Solution solution, long value)
    {
        lock (gate)
            if (job.IsBetter(value, best?.Value)) best = (solution, value);
    }

    private void Reject(string path, string reason)
    {
        lock (gate)
            if (reported.Add(path)) warn($"'{path}' is not counted: {reason}");
    }
}
