namespace BeeSharp.Bench;

/// <summary>Sat is for a model without an objective, and Feasible for one whose optimum is still open.</summary>
internal enum Answer { Unknown, Feasible, Sat, Optimal, Unsat, Error, Wrong }

/// <summary>A solution, by when it was found. One of a model without an objective has the value 0.</summary>
internal readonly record struct Sighting(double Seconds, long Objective)
{
    public static Sighting Parse(string text) => text.Split(':') is [var seconds, var objective]
        ? new(double.Parse(seconds), long.Parse(objective))
        : throw new FormatException($"not a time and a value: {text}");

    public override string ToString() => $"{Seconds:F3}:{Objective}";
}

/// <summary>One run of one contender on one model.</summary>
internal sealed record Row(string Contender, string Model, int Seed, int Limit)
{
    public const string Header =
        "contender\tmodel\tseed\tlimit\tanswer\tobjective\tmaximizes\tseconds\tsolver_seconds\tnote\tversion\tmegabytes\tsolutions";

    /// <summary>A digest of whatever else decides the run: the program, its flags, the file. A run is repeated when that changes.</summary>
    public string Version { get; init; } = "";

    public Answer Answer { get; init; }

    public long? Objective { get; init; }

    public bool Maximizes { get; init; }

    /// <summary>The time of the whole process.</summary>
    public double Seconds { get; init; }

    /// <summary>The time that the solver reports itself, without starting .NET and reading the model.</summary>
    public double? SolverSeconds { get; init; }

    public string Note { get; init; } = "";

    /// <summary>The peak of resident memory.</summary>
    public int? Megabytes { get; init; }

    public Sighting[] Solutions { get; init; } = [];

    public (string, string, int, int, string) Key => (Contender, Model, Seed, Limit, Version);

    public bool HasAnswer => Answer is Answer.Feasible or Answer.Sat or Answer.Optimal or Answer.Unsat;

    public double? FirstSolution => HasAnswer && Solutions is [var first, ..] ? first.Seconds : null;

    public string Family => Model.Split('/')[0];

    public bool IsClosed => Answer is Answer.Sat or Answer.Optimal or Answer.Unsat && Seconds <= Limit;

    /// <summary>A run without a final answer counts at the limit.</summary>
    public double Charged => IsClosed ? Seconds : Limit;

    /// <summary>The objective, such that less is better.</summary>
    public long? Cost => Maximizes ? -Objective : Objective;

    public string Outcome => $"{Answer.ToString().ToLowerInvariant()} {Objective}".TrimEnd();

    public static Row Parse(string line) =>
        line.Split('\t') is
            [var contender, var model, var seed, var limit, var answer, var value, var maximizes, var time, var own, var note, .. var more]
        && Enum.TryParse(answer, out Answer parsed)
            ? new(contender, model, int.Parse(seed), int.Parse(limit))
            {
                Answer = parsed,
                Objective = value is "" ? null : long.Parse(value),
                Maximizes = bool.Parse(maximizes),
                Seconds = double.Parse(time),
                SolverSeconds = own is "" ? null : double.Parse(own),
                Note = note,
                Version = more is [var version, ..] ? version : "",
                Megabytes = more is [_, not "" and var peak, ..] ? int.Parse(peak) : null,
                Solutions = more is [_, _, not "" and var found] ? Array.ConvertAll(found.Split(' '), Sighting.Parse) : [],
            }
            : throw new FormatException($"not a row of results: {line}");

    public Row Wrong(string why) => this with { Answer = Answer.Wrong, Note = why };

    /// <summary>The run without the solutions and proofs that came after the limit.</summary>
    public Row AtLimit()
    {
        if (!HasAnswer || Seconds <= Limit) return this;
        Sighting[] timely = Array.FindAll(Solutions, solution => solution.Seconds <= Limit);
        return timely is not [.., var last] ? this with { Answer = Answer.Unknown, Objective = null, Solutions = [] }
            : Answer == Answer.Sat ? this with { Seconds = last.Seconds }
            : this with { Answer = Answer.Feasible, Objective = last.Objective, Solutions = timely };
    }

    public override string ToString() =>
        $"{Contender}\t{Model}\t{Seed}\t{Limit}\t{Answer}\t{Objective}\t{Maximizes}\t{Seconds:F4}\t{SolverSeconds:F4}\t"
        + Note.ReplaceLineEndings(" ").Replace('\t', ' ') + $"\t{Version}\t{Megabytes}\t{string.Join(' ', Solutions)}";
}
