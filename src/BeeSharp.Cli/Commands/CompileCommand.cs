using System.CommandLine;
using BeeSharp.Compiler;
using BeeSharp.Formats;
using BeeSharp.Formats.Maps;

namespace BeeSharp.Cli;

internal static class CompileCommand
{
    public static Command Create(Terminal terminal)
    {
        var (file, flags, stats) = (Arguments.Model(), new CompileFlags(), SolveCommand.StatsFlag());
        Option<string> output = Arguments.Output("OUT.cnf", "Where to write the CNF; standard output by default.");
        Option<string> map = Arguments.Text("--map", "OUT.map", "Also write the map that 'bee decode' needs.");
        Option<bool> xor = Arguments.Flag("--xor", "Write parity constraints as XOR clauses, as CryptoMiniSat reads them.");
        Option<bool> symmetry = Arguments.Flag("--break-symmetry", "Keep only some of any symmetric solutions, but at least one.");
        Option<bool> project = Arguments.Flag("--project", "For model counters: name the bits of the printed variables as the projection.");
        Option<string> over = Arguments.Text("--over", "x,y", "The same with the bits of these variables.");
        Option<bool> trace = Arguments.Flag("--trace", "Show each simplification rule as it fires.");
        Option<bool> showBits = Arguments.Flag("--show-bits", "Show each integer's bits after simplification.");
        Command command = new Command("compile", "Translate a model to a CNF in the DIMACS format.") { file }
            .With([output, map, xor, symmetry, project, over, trace, showBits, stats, .. flags.All]);
        command.Runs(parsed => Supervisor.RunWhole(terminal, cancellation =>
        {
            var (path, cnfPath, mapPath) = (parsed.GetRequiredValue(file), parsed.GetValue(output) ?? "-", parsed.GetValue(map));
            Files.RequireApart(path, cnfPath, mapPath);
            bool projects = parsed.GetValue(project) || parsed.GetValue(over) is not null;
            if (projects && parsed.GetValue(symmetry)) throw new UsageException("--break-symmetry would change the projected count");
            bool isOutputTaken = Files.IsStandardOutput(cnfPath) || Files.IsStandardOutput(mapPath);
            Action<string> show = isOutputTaken ? terminal.Note : line => terminal.Print(line + "\n");
            CompileOptions options = flags.Read(parsed) with
            {
                NativeXor = parsed.GetValue(xor),
                BreaksSymmetry = parsed.GetValue(symmetry),
                Trace = parsed.GetValue(trace) ? firing => show(Describe(firing)) : null,
            };

            (ModelFile model, ModelSource? source) = mapPath is null
                ? (Files.ReadModel(terminal, path, cancellation), null)
                : Files.ReadWithSource(terminal, path, cancellation);
            TimeSpan readTime = terminal.Elapsed;
            if (model.Model.Objectives.Count > 0) WarnOfDroppedGoal(terminal, model);

            IReadOnlyList<IVariable> projection = VariableNames.Variables(parsed.GetValue(over), model.Model);
            using var outputs = new Outputs(terminal, cancellation);
            Action<Action<Stream>> writeCnf = outputs.Open(cnfPath);
            Action<Action<Stream>>? writeMap = mapPath is null ? null : outputs.Open(mapPath);
            CompiledModel compiled = Errors.Locating(model, () => model.Model.Compile(options, cancellation));
            foreach (string line in parsed.GetValue(showBits) ? compiled.ShowBits() : []) show(line);
            writeCnf(projects ? stream => compiled.WriteDimacs(stream, projection) : compiled.WriteDimacs);
            writeMap?.Invoke(stream => ModelMap.Write(stream, source!, model.Model, options, compiled));
            outputs.Commit();
            if (parsed.GetValue(stats))
                StatisticsTable.Show(terminal, new() { File = model, ReadTime = readTime, Statistics = compiled.Statistics });
            return ExitCode.Success;
        }));
        return command;
    }

    public static void WarnOfDroppedGoal(Terminal terminal, ModelFile file) =>
        Errors.Show(terminal, [new(file.Name, default, isError: false, "a CNF cannot state this goal, so it asks for any one solution")]);

    private static string Describe(RuleFiring firing) =>
        $"{(firing.Source is { Origin.IsKnown: true } source ? $"line {source.Origin.Line}: " : "")}{firing.Rule}: {firing.Effect}";
}
