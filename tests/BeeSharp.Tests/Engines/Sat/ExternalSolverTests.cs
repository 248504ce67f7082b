using System.Diagnostics;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

public sealed class ExternalSolverTests : Sandbox
{
    /// <summary>Starts a process that only SIGKILL ends, and notes its id.</summary>
    private const string Spawn = """trap '' TERM; sleep 600 & echo $! >"$0.new"; mv "$0.new" "$0.pid"; """;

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
        string path = WriteScript("solver", """printf '%s\n' "$1" "$2" "$3" "$(stat -L -c %h "$4")" >"$0.log"; echo UNSAT""");
        using ISatSolver solver = SatBackend.Parse($"\"{path}\" '$HOME; *' a\"b c\" ''").Create(new());
        Assert.Equal(SatStatus.Unsatisfiable, solver.Decide());
        Assert.Equal(["$HOME; *", "ab c", "", "0"], File.ReadAllLines(path + ".log"));
    }

    [Theory]
    [InlineData("wait", "Unknown")]
    [InlineData("echo UNSAT", "Unsatisfiable")]
    public async Task What_a_solver_started_ends_with_it(string ending, string status)
    {
        using ISatSolver solver = Mock(Spawn + ending);
        using var source = new CancellationTokenSource();
        Task<SatStatus> search = Task.Run(() => solver.Solve([], -1, source.Token));
        WaitUntil(() => File.Exists(At("solver.pid")));
        if (ending == "wait")
        {
            Assert.Throws<InvalidOperationException>(() => solver.AddClauses([1, 0]));
            await source.CancelAsync();
        }
        Assert.Equal(status, (await search).ToString());
        WaitUntil(SpawnedHasEnded);
    }

    [Theory]
    [InlineData(Spawn + "kill -KILL $PPID; ")]
    [InlineData(Spawn + "sleep 0.2; kill -KILL $PPID; ")]
    [InlineData(Spawn + "kill -TERM $PPID; ")]
    public void No_process_and_no_file_outlives_bee(string script)
    {
        string temporary = Directory.CreateDirectory(At("tmp")).FullName, solver = WriteScript("solver", script + "wait");
        using Process bee = Start("env", $"TMPDIR={temporary}", "DOTNET_EnableDiagnostics=0", Executable,
            "solve", Write("model.bee", Pigeons(14)), "--solver", solver);
        Finish(bee);
        WaitUntil(SpawnedHasEnded);
        Assert.Empty(Directory.GetFileSystemEntries(temporary));
    }

    [Fact]
    public void An_IPASIR_library_that_answers_nonsense_is_a_clear_error()
    {
        Write("mock.c", """
            const char *ipasir_signature() { return "mock"; }
            void *ipasir_init() { return "state"; }
            int ipasir_solve() { return 42; }
            void ipasir_release() {} void ipasir_add() {} void ipasir_assume() {}
            void ipasir_val() {} void ipasir_failed() {} void ipasir_set_terminate() {}
            """);
        Assert.SkipWhen(ChildProcess.Locate("gcc") is null, "There is no C compiler.");
        Run("gcc", "-shared", "-fPIC", "mock.c", "-o", "libmock.so").Succeeded();
        using ISatSolver solver = SatBackend.Parse(At("libmock.so")).Create(new());
        Assert.Contains("'mock' gave no answer", Assert.Throws<SolverException>(() => solver.Decide()).Message);
    }

    [Theory]
    [InlineData("no-such-solver --fast", "cannot find the solver 'no-such-solver'")]
    [InlineData("/no/such/libsolver.so.1", "cannot load the IPASIR library")]
    [InlineData("libm.so.6", "has no function ipasir_signature")]
    [InlineData("/etc/passwd", "not an executable")]
    [InlineData("kissat 'open", "closing '")]
    [InlineData(" ", "empty")]
    public void A_missing_solver_is_a_clear_error(string text, string message)
    {
        if (text is "libm.so.6" or "/etc/passwd") NeedUnix();
        Assert.Contains(message, Assert.Throws<SolverException>(() => SatBackend.Parse(text).Create(new())).Message);
    }

    private ISatSolver Mock(string script) => SatBackend.Parse(WriteScript("solver", script)).Create(new()).With([1, 2]);

    private bool SpawnedHasEnded()
    {
        string stat = $"/proc/{File.ReadAllText(At("solver.pid")).Trim()}/stat";
        try
        {
            return File.ReadAllText(stat).Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return true;
        }
    }
}
