using System.ComponentModel;

namespace BeeSharp.Engines.Sat;

/// <summary>Any program that reads DIMACS. Each call runs it afresh on all the clauses, with the assumptions as unit clauses.</summary>
internal sealed class ProgramSolver : GuardedSolver
{
    // How much may follow text that is no answer, before the program is taken to babble without end.
    private const int LongestBabble = 1 << 22;

    private readonly string program;
    private readonly string[] arguments;
    private readonly List<int> formula = [];
    private HashSet<int> assumed = [];
    private bool[] model = [];
    private bool writesResultFile;

    public ProgramSolver(string path, string[] arguments)
    {
        Name = Path.GetFileName(path);
        program = ChildProcess.Locate(path) ?? throw new SolverException(File.Exists(path)
            ? $"the solver '{path}' is not an executable on the PATH or given by its path"
            : $"cannot find the solver '{path}'; give cadical, managed, cryptominisat, an IPASIR library or a program");
        this.arguments = arguments;
        writesResultFile = Name.StartsWith("minisat", StringComparison.OrdinalIgnoreCase)
            || Name.StartsWith("glucose", StringComparison.OrdinalIgnoreCase);
    }

    public override string Name { get; }

    public override bool IsFullyIncremental => false;

    protected override void Add(ReadOnlySpan<int> clauses) => formula.AddRange(clauses);

    protected override SatStatus Search(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation)
    {
        assumed = [.. assumptions];
        int[] clauses = [.. formula, .. assumed.SelectMany(literal => (int[])[literal, 0])];
        try
        {
            using var input = new ScratchFile();
            Dimacs.Write(input.Stream, new Cnf(VariableCount, clauses.Count(0), clauses, []));
            SolverOutput output = Run(input.Name, cancellation);
            if (output.Status == SatStatus.Satisfiable) Accept(output.Literals, clauses);
            return output.Status;
        }
        catch (OperationCanceledException)
        {
            return SatStatus.Unknown;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception)
        {
            throw new SolverException($"cannot run the solver '{Name}': {error.Message}", error);
        }
    }

    protected override void CopyModel(Span<bool> values) => model.AsSpan(0, values.Length).CopyTo(values);

    protected override bool IsInCore(int assumption) => assumed.Contains(assumption);

    private SolverOutput Run(string input, CancellationToken cancellation)
    {
        using ScratchFile? result = writesResultFile ? new() : null;
        using var child = new ChildProcess(program, result is null ? [.. arguments, input] : [.. arguments, input, result.Name]);
        using CancellationTokenRegistration registration = cancellation.Register(child.Kill);
        (SolverOutput? output, string? fault) = Read(child.Output);
        if (!Drain(child.Output, result is null ? LongestBabble : long.MaxValue))
            throw Failure($"gave no readable answer ({fault})", child);
        int code = child.WaitForExit();
        cancellation.ThrowIfCancellationRequested();

        SatStatus signalled = SatExitCode.ToStatus(code);
        if (code != 0 && signalled == SatStatus.Unknown)
            throw Failure(code is > 128 and <= 192 ? $"crashed with signal {code - 128}" : $"failed with exit code {code}", child);
        if (result is { Stream.Length: > 0 })
        {
            using var text = new StreamReader(result.Stream);
            (output, fault) = Read(text);
        }
        if (output is null && signalled != SatStatus.Unknown && !writesResultFile)
        {
            // It has an answer that it did not print: a relative of MiniSat under another name.
            writesResultFile = true;
            return Run(input, cancellation);
        }
        if (output is null) throw Failure($"gave no readable answer ({fault})", child);
        return code == 0 || signalled == output.Status ? output : throw Failure($"contradicts its own exit code, {code}", child);
    }

    private static (SolverOutput? Output, string? Fault) Read(TextReader text)
    {
        try
        {
            return (SolverOutput.Parse(text), null);
        }
        catch (SolverOutputException error)
        {
            return (null, $"line {error.Line}: {error.Message}");
        }
    }

    private static bool Drain(TextReader text, long limit)
    {
        Span<char> block = stackalloc char[1024];
        for (int count; limit >= 0 && (count = text.Read(block)) > 0;) limit -= count;
        return limit >= 0;
    }

    /// <summary>Takes the literals as the model, if they satisfy the formula. A variable that they omit is false.</summary>
    private void Accept(int[] literals, int[] clauses)
    {
        if (LargestVariable(literals) > VariableCount) throw Failure("answered wrongly: it names a variable that the formula lacks");
        model = new bool[VariableCount + 1];
        foreach (int literal in literals) model[Math.Abs(literal)] = literal > 0;

        bool holds = false;
        foreach (int literal in clauses)
        {
            if (literal == 0 && !holds) throw Failure("answered wrongly: its values do not satisfy the formula");
            holds = literal != 0 && (holds || model[Math.Abs(literal)] == literal > 0);
        }
    }

    private SolverException Failure(string what, ChildProcess? child = null) =>
        new($"the solver '{Name}' {what}{(child is { Complaint.Length: > 0 } ? $": {child.Complaint}" : "")}");
}
