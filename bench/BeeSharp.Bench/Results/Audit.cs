namespace BeeSharp.Bench;

/// <summary>
/// A claim that there is no solution, or no better one, cannot be checked alone. It is held against everyone else's answers.
/// </summary>
internal static class Audit
{
    public static List<string> Faults(IEnumerable<Row> rows) => [..
        from model in rows.GroupBy(row => row.Model)
        from row in model
        let fault = row.Answer is Answer.Wrong or Answer.Error ? $"{row.Outcome}: {row.Note}"
            : model.FirstOrDefault(other => Refutes(other, row)) is { } other ? $"{row.Outcome}, but {other.Contender} has {other.Outcome}"
            : null
        where fault is not null
        select $"{row.Model}, {row.Contender}, seed {row.Seed}: {fault}"];

    public static string Summary(List<string> faults) =>
        faults.Count == 0 ? "No answer failed its check.\n"
            : $"**{faults.Count} faults:**\n\n{string.Concat(faults.Select(f => $"- {f}\n"))}";

    private static bool Refutes(Row witness, Row claim) => witness.Answer is Answer.Sat or Answer.Feasible or Answer.Optimal
        && (claim.Answer == Answer.Unsat || claim.Answer == Answer.Optimal && witness.Cost < claim.Cost);
}
