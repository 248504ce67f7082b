using BeeSharp.Formats.FlatZinc;
using Google.OrTools.Sat;

namespace BeeSharp.Bench;

/// <summary><c>bee fzn</c> as MiniZinc runs it, timed from the start of its process.</summary>
internal sealed class FlatBee(string name, BeeBuild bee) : FlatContender(name)
{
    public override string Version => bee.Version;

    protected override Row Run(string path, FlatZincFile file, Row row)
    {
        Child child = Child.Measure(row.Limit + Contender.Grace,
            bee.Command("fzn", path, "-f", "-i", "-t", $"{1000L * row.Limit}", "-r", $"{row.Seed}"));
        row = row with { Seconds = child.Seconds, Megabytes = child.Megabytes };
        if (child.ExitCode != 0 && !child.WasKilled) return row with { Answer = Answer.Error, Note = child.Complaint };

        var printout = new FlatPrintout(file, child.Lines);
        row = row with { Answer = printout.Claim, Solutions = [.. printout.Solutions], Note = child.WasKilled ? "killed" : "" };
        if (printout.Fault is { } fault) return row.Wrong(fault);
        return printout.Last is { } last ? CheckPrinted(row, file.Model, last) : row;
    }

    /// <summary>Hidden variables are not printed. CP-SAT only proposes values for them; the checker has the last word.</summary>
    private static Row CheckPrinted(Row row, Model model, List<(IVariable Variable, long Value)> printed)
    {
        var translation = new CpSatTranslation(model);
        translation.Target.Model.Objective = null;
        translation.Target.ClearHints();
        foreach (var (variable, value) in printed) translation.Target.Add(translation[variable] == value);
        using var solver = new CpSolver { StringParameters = "num_workers:1 max_time_in_seconds:120" };
        CpSolverStatus status = solver.Solve(translation.Target);
        if (status == CpSolverStatus.Infeasible) return row.Wrong("no values of the hidden variables fit");
        if (status != CpSolverStatus.Optimal) return row with { Answer = Answer.Error, Note = $"checking the solution ended in {status}" };

        long[] values = [.. model.AllVariables.Select(variable => solver.Value(translation[variable]))];
        foreach (var (variable, value) in printed) values[variable.Declaration.Index] = value;
        return Check(row, model, values);
    }
}
