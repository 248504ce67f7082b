using BeeSharp.Formats;
using BeeSharp.Formats.Bee;
using BeeSharp.Formats.Maps;

namespace BeeSharp.Cli;

/// <summary>BumbleBEE and BumbleSol, with the arguments and the output that programs written for the originals expect.</summary>
internal static class BumbleCommands
{
    private const string BeeUsage = "usage: BumbleBEE FILE [-check | -dimacs OUT.cnf OUT.map]", SolUsage = "usage: BumbleSol MAP SOLUTION";

    public static ExitCode BumbleBee(Terminal terminal, string[] arguments) => arguments switch
    {
        ["-h" or "-help" or "--help"] => Help(terminal, BeeUsage),
        [var path] => SearchRunner.Run(terminal, new(new()), new Report(terminal), cancellation => Read(terminal, path, cancellation)),
        [var path, "-check"] => Supervisor.RunWhole(terminal, cancellation =>
        {
            Read(terminal, path, cancellation);
            terminal.Print("% no mistakes\n");
            return ExitCode.Success;
        }),
        [var path, "-dimacs", var cnf, var map] =>
            Supervisor.RunWhole(terminal, cancellation => Compile(terminal, path, cnf, map, cancellation)),
        _ => throw new UsageException(BeeUsage),
    };

    public static ExitCode BumbleSol(Terminal terminal, string[] arguments) => arguments switch
    {
        ["-h" or "-help" or "--help"] => Help(terminal, SolUsage),
        [var map, var solution] =>
            Supervisor.RunWhole(terminal, cancellation => DecodeCommand.Run(terminal, map, solution, StatusLines.Complete, cancellation)),
        _ => throw new UsageException(SolUsage),
    };

    private static ExitCode Help(Terminal terminal, string usage)
    {
        terminal.Print(usage + "\n");
        return ExitCode.Success;
    }

    private static BeeFile Read(Terminal terminal, string path, CancellationToken cancellation)
    {
        var file = BeeFile.Read(Files.ReadText(terminal, path), Files.NameOf(path), cancellation);
        Errors.Show(terminal, file.Warnings);
        return file;
    }

    private static ExitCode Compile(Terminal terminal, string path, string cnfPath, string mapPath, CancellationToken cancellation)
    {
        Files.RequireApart(path, cnfPath, mapPath);
        BeeFile file = Read(terminal, path, cancellation);
        if (file.Model.Objectives.Count > 0 || file.SolutionLimit != 1) CompileCommand.WarnOfDroppedGoal(terminal, file);
        return Errors.Locating(file, () =>
        {
            CompiledModel compiled = file.Model.Compile(new() { OrderBitsForAll = true }, cancellation);
            if (compiled.IsRefuted) terminal.Print(StatusLines.Unsatisfiable);
            else
            {
                using var outputs = new Outputs(terminal, cancellation);
                outputs.Open(cnfPath)(stream => BumbleMap.WriteCnf(stream, compiled.Cnf));
                outputs.Open(mapPath)(stream => BumbleMap.Write(stream, file.Model, compiled));
                outputs.Commit();
            }
            return ExitCode.Success;
        });
    }

    private sealed class Report(Terminal terminal) : ISearchReport
    {
        public void Solution(ModelFile file, Solution solution) => terminal.Print(
            string.Concat(file.Model.Variables.Select(variable =>
                $"{BeeFile.NthSpelling(variable.Name)} = {BeeSharp.Solution.Show(variable, solution.ValueOf(variable))}\n"))
            + StatusLines.EndOfSolution);

        // The original closes every satisfiable run with this line. After an interrupt, clients would take it for a proof.
        public void End(SearchOutcome outcome) =>
            terminal.Print(outcome.Solutions == 0 || terminal.Interrupt.IsCancellationRequested
                ? outcome.StatusLine
                : StatusLines.Complete);
    }
}
