using System.Runtime.Versioning;

namespace BeeSharp.Tests;

[SupportedOSPlatform("linux")]
public sealed class ProgramSolverTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bee solver's ");

    public ProgramSolverTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The mock solvers are shell scripts.");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("kill -KILL $$", "crashed with signal 9")]
    [InlineData("echo 'out of licences' >&2; exit 3", "failed with exit code 3: out of licences")]
    [InlineData("echo 's UNSATISFIABLE'; exit 1", "failed with exit code 1")]
    [InlineData("true", "no readable answer")]
    [InlineData("exit 20", "no readable answer")]
    [InlineData("echo hello", "found 'hello'")]
    [InlineData("yes", "found 'y'")]
    [InlineData("echo 's UNSATISFIABLE'; exit 10", "contradicts its own exit code")]
    [InlineData("echo 's SATISFIABLE'; exit 10", "no values")]
    [InlineData("echo 's SATISFIABLE'; echo 'v -1 -2 0'", "do not satisfy")]
    [InlineData("echo 's SATISFIABLE'; echo 'v 1 2 3 0'", "a variable that the formula lacks")]
    public void A_faulty_solver_is_a_clear_error(string script, string message)
    {
        using ISatSolver solver = Mock(script);
        Assert.Contains(message, Assert.Throws<SolverException>(() => solver.Decide()).Message);
    }

    [Fact]
    public void A_solver_may_give_up()
    {
        using ISatSolver solver = Mock("echo 's UNKNOWN'");
        Assert.Equal(SatStatus.Unknown, solver.Decide());
    }

    [Fact]
    public void MiniSat_is_understood_under_another_name()
    {
        RealSolvers.Open("minisat").Dispose();
        using ISatSolver solver = Mock("exec minisat \"$@\"");
        Assert.Equal(SatStatus.Satisfiable, solver.Decide(-1));
        Assert.Equal([false, false, true], solver.Values(2));
        Assert.Equal(SatStatus.Unsatisfiable, solver.Decide(-1, -2));
    }

    [Fact]
    public void Arguments_arrive_as_written_and_the_formula_has_no_name_to_leave_behind()
    {
        string path = Script("""printf '%s\n' "$1" "$2" "$3" "$(stat -L -c %h "$4")" >"$0.log"; echo UNSAT""");
        using ISatSolver solver = SatBackend.Parse($"\"{path}\" '$HOME; *' a\"b c\" ''").Create(new());
        Assert.Equal(SatStatus.Unsatisfiable, solver.Decide());
        Assert.Equal(["$HOME; *", "ab c", "", "0"], File.ReadAllLines(path + ".log"));
    }

    [Theory]
    [InlineData("wait", "Unknown")]
    [InlineData("echo UNSAT", "Unsatisfiable")]
    public async Task What_a_solver_started_ends_with_it(string ending, string status)
    {
        using ISatSolver solver = Mock($"""trap '' TERM; sleep 600 & echo $! >"$0.new"; mv "$0.new" "$0.pid"; {ending}""");
        using var source = new CancellationTokenSource();
        Task<SatStatus> search = Task.Run(() => solver.Solve([], -1, source.Token));
        string pidFile = Path.Combine(folder.FullName, "solver.pid");
        await Processes.Until(() => File.Exists(pidFile));
        if (ending == "wait")
        {
            Assert.Throws<InvalidOperationException>(() => solver.AddClauses([1, 0]));
            await source.CancelAsync();
        }
        Assert.Equal(status, (await search).ToString());
        await Processes.Until(() => !Processes.IsRunning(File.ReadAllText(pidFile).Trim()));
    }

    [Theory]
    [InlineData("no-such-solver --fast", "cannot find the solver 'no-such-solver'")]
    [InlineData("/no/such/libsolver.so.1", "cannot load the IPASIR library")]
    [InlineData("libm.so.6", "has no function ipasir_signature")]
    [InlineData("/etc/passwd", "not an executable")]
    [InlineData("kissat 'open", "closing '")]
    [InlineData(" ", "empty")]
    public void A_missing_solver_is_a_clear_error(string text, string message) =>
        Assert.Contains(message, Assert.Throws<SolverException>(() => SatBackend.Parse(text).Create(new())).Message);

    private ISatSolver Mock(string script) => SatBackend.Parse(Script(script)).Create(new()).With([1, 2]);

    private string Script(string body)
    {
        string path = Path.Combine(folder.FullName, "solver");
        File.WriteAllText(path, $"#!/bin/sh\n{body}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return path;
    }
}
