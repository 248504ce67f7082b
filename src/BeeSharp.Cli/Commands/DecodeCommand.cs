using System.CommandLine;
using BeeSharp.Engines.Sat;
using BeeSharp.Formats;
using BeeSharp.Formats.Maps;

namespace BeeSharp.Cli;

internal static class DecodeCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> map = Arguments.Path("MAP", "The map from 'bee compile --map', or from BumbleBEE.");
        Argument<string> solution = Arguments.Path("SOLUTION", "What the SAT solver printed, or its result file; - for standard input.");
        var command = new Command("decode", "Turn a SAT solver's answer back into values.") { map, solution };
        command.Runs(parsed => Supervisor.RunWhole(terminal, cancellation =>
            Run(terminal, parsed.GetRequiredValue(map), parsed.GetRequiredValue(solution), closing: "", cancellation)));
        return command;
    }

    /// <summary>Prints the answer, and after a solution also <paramref name="closing"/>.</summary>
    public static ExitCode Run(Terminal terminal, string mapPath, string solutionPath, string closing, CancellationToken cancellation)
    {
        Files.RequireOneStandardInput(mapPath, solutionPath);

        // The answer comes first: at the end of a pipeline, the map is not there until the solver has its formula.
        SolverOutput? piped = solutionPath == "-" ? ReadAnswer(terminal, solutionPath) : null;
        var (decode, canRefute) = ReadMap(terminal, mapPath, cancellation);
        SolverOutput answer = piped ?? ReadAnswer(terminal, solutionPath);
        terminal.Print(answer.Status switch
        {
            SatStatus.Satisfiable => decode(new(answer.Literals)) + StatusLines.EndOfSolution + closing,
            SatStatus.Unsatisfiable when canRefute() => StatusLines.Unsatisfiable,
            _ => StatusLines.Unknown,
        });
        return ExitCode.Success;
    }

    private static (Func<Assignment, string> Decode, Func<bool> CanRefute) ReadMap(Terminal terminal, string path,
        CancellationToken cancellation)
    {
        using TextReader text = Files.OpenText(terminal, path);

        // Our maps start with "beesharp", and no line of the original's starts with a "b".
        if (text.Peek() != 'b') return (BumbleMap.Read(text, Files.NameOf(path)).Decode, () => true);
        var map = ModelMap.Read(text, Files.NameOf(path));
        ModelFile file = map.Source.Parse(cancellation);
        string Decoded(Assignment assignment) => TextReport.Format(file, map.Decode(file.Model, assignment, cancellation));
        return (Decoded, () => file.AdmitsProof(best: null));
    }

    private static SolverOutput ReadAnswer(Terminal terminal, string path)
    {
        using TextReader text = Files.OpenText(terminal, path);
        try
        {
            return SolverOutput.Parse(text);
        }
        catch (SolverOutputException error)
        {
            throw new InputException(new Diagnostic(Files.NameOf(path), new(error.Line, error.Column, 0, 0), isError: true, error.Message));
        }
    }
}
