using System.CommandLine;
using System.Globalization;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Cli;

/// <summary>The command that MiniZinc runs, and the one that tells MiniZinc about it.</summary>
internal static class MiniZincCommands
{
    public static Command Fzn(Terminal terminal)
    {
        var file = Arguments.Path("FILE", "A FlatZinc model, which may be gzipped; - for standard input.");
        var all = Arguments.Flag("-a", "Print every solution or, when optimising, every better one.");
        var count = Arguments.Number("-n", "Stop after N solutions; 0 means all.", 0);
        var intermediate = Arguments.Flag("-i", "When optimising, print every better solution.");
        var free = Arguments.Flag("-f", "Search freely, as is always done: the search annotation is one strategy among others.");
        var statistics = Arguments.Flag("-s", "Print statistics as comments.");
        var verbose = Arguments.Flag("-v", "Log the search to standard error.");
        var threads = Arguments.Number("-p", "Search on this many threads.", 0);
        var seed = Arguments.Value<int>("-r", "N", "Vary the search.", "a whole number", ParseSeed);
        var time = Arguments.Number("-t", "Stop after N milliseconds, reading and compiling included; 0 means never.", 0);
        var own = new OwnFlags();
        Command command = new Command("fzn", "Solve FlatZinc with MiniZinc's standard flags and output.") { file }
            .With([all, count, intermediate, free, statistics, verbose, threads, seed, time, .. own.All]);
        command.Runs(parsed =>
        {
            long? limit = parsed.GetValue(count) is > 0 and var some ? some
                : parsed.GetValue(all) || parsed.GetValue(count) == 0 ? SearchRequest.All
                : null;
            var report = new MiniZincReport(terminal)
            {
                ShowsEachSolution = limit is not null || parsed.GetValue(intermediate),
                ShowsStatistics = parsed.GetValue(statistics),
                IsVerbose = parsed.GetValue(verbose),
            };
            SearchRequest asked = own.Read(parsed);
            SolveOptions options = asked.Options with
            {
                Seed = parsed.GetValue(seed) ?? 0,
                Threads = (int)Math.Clamp(parsed.GetValue(threads) ?? 1, 1, 1024),
                ConflictCount = report.Conflicts,
            };
            SearchRequest request = asked with
            {
                Options = options,
                SolutionLimit = limit,
                IsVerbose = parsed.GetValue(verbose),
                TimeLimit = parsed.GetValue(time) is > 0 and long milliseconds
                    ? TimeSpan.FromSeconds(Math.Min(milliseconds / 1e3, int.MaxValue))
                    : null,
            };
            return SearchRunner.Run(terminal, request, report, cancellation =>
            {
                FlatZincFile read = Read(terminal, parsed.GetRequiredValue(file), cancellation);
                report.ReadTime = terminal.Elapsed;
                return read;
            });
        });
        return command;
    }

    public static Command MiniZinc(Terminal terminal)
    {
        var folder = new Option<string>("--dir")
        {
            Description = "Write DIR/solvers/bee.msc and DIR/bee/; by default DIR is your own folder for MiniZinc.",
            HelpName = "DIR",
        };
        var install = new Command("install", "Register this program as a solver, so that 'minizinc --solver bee' finds it.") { folder };
        install.Runs(parsed =>
        {
            string? chosen = parsed.GetValue(folder);
            if (chosen == "") throw new UsageException("--dir needs the name of a folder");
            string[] program = MiniZincInstaller.ThisProgram();
            string path = MiniZincInstaller.Install(chosen ?? UserFolder(), program, relocatable: chosen is not null);
            terminal.Print($"Wrote {path}\n");
            return ExitCode.Success;
        });
        return new("minizinc", "Set up MiniZinc to use this solver.") { install };
    }

    private static string UserFolder()
    {
        var (parent, name) = OperatingSystem.IsWindows()
            ? (Environment.SpecialFolder.ApplicationData, "MiniZinc")
            : (Environment.SpecialFolder.UserProfile, ".minizinc");
        return Environment.GetFolderPath(parent, Environment.SpecialFolderOption.DoNotVerify) is not "" and var home
            ? Path.Combine(home, name)
            : throw new BeeException("there is no home folder; name a folder with --dir");
    }

    /// <summary>MiniZinc passes seeds of up to 64 bits, with or without a sign.</summary>
    private static int? ParseSeed(string text) =>
        Int128.TryParse(text, CultureInfo.InvariantCulture, out Int128 seed) ? (int)(seed & int.MaxValue) : null;

    private static FlatZincFile Read(Terminal terminal, string path, CancellationToken cancellation)
    {
        using TextReader reader = Files.OpenText(terminal, path);
        FlatZincFile file = FlatZincFile.Read(reader, Files.NameOf(path), cancellation);
        Errors.Show(terminal, file.Warnings);
        return file;
    }
}
