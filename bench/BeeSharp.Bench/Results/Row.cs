namespace BeeSharp.Bench;

/// <summary>Sat is for a model without an objective, and Feasible for one whose optimum is still open.</summary>
internal enum Answer { Unknown, Feasible, Sat, Optimal, Unsat, Error, Wrong }

/// <summary>One run of one contender on one model.</summary>
internal sealed record Row(string Contender, string Model, int Seed, int Limit)
{
    public const string Header = "contender\tmodel\tseed\tlimit\tanswer\tobjective\tmaximizes\tseconds\tsolver_seconds\tnote";

    public Answer Answer { get; init; }

    public long? Objective { get; init; }

    public bool Maximizes { get; init; }

    /// <summary>The time of the whole process.</summary>
    public double Seconds { get; init; }

    /// <summary>The time that the solver reports itself, without starting .NET and reading the model.</summary>
    public double? SolverSeconds { get; init; }

    public string Note { get; init; } = "";

    public (string, string, int, int) Key => (Contender, Model, Seed, Limit);

    public string Family => Model.Split('/')[0];

    public bool IsClosed => Answer is Answer.Sat or Answer.Optimal or Answer.Unsat && Seconds <= Limit;

    /// <summary>A run without a final answer counts at the limit.</summary>
    public double Charged => IsClosed ? Seconds : Limit;

    /// <summary>The objective, such that less is better.</summary>
    public long? Cost => Maximizes ? -Objective : Objective;

    public string Outcome => $"{Answer.ToString().ToLowerInvariant()} {Objective}".TrimEnd();

    public static Row Parse(string line) =>
        line.Split('\t') is [var contender, var model, var seed, var limit, var answer, var value, var maximizes, var time, var own, var note]
        && Enum.TryParse(answer, out Answer parsed)
            ? new(contender, model, int.Parse(seed), int.Parse(limit))
            {
                Answer = parsed,
                Objective = value is "" ? null : long.Parse(value),
                Maximizes = bool.Parse(maximizes),
                Seconds = double.Parse(time),
                SolverSeconds = own is "" ? null : double.Parse(own),
                Note = note,
            }
            : throw new FormatException($"not a row of results: {line}");

    public Row Wrong(string why) => this with { Answer = Answer.Wrong, Note = why };

    public override string ToString() =>
        $"{Contender}\t{Model}\t{Seed}\t{Limit}\t{Answer}\t{Objective}\t{Maximizes}\t{Seconds:F4}\t{SolverSeconds:F4}\t"
        + Note.ReplaceLineEndings(" ").Replace('\t', ' ');
}
