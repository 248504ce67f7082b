using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Sat;

/// <summary>Any shared library with the SAT competition's incremental interface, which has no phases, seed or conflict limit.</summary>
internal sealed unsafe class IpasirSolver : GuardedSolver
{
    private readonly delegate* unmanaged<nint, int, void> add, assume;
    private readonly delegate* unmanaged<nint, int, int> value, failed;
    private readonly delegate* unmanaged<nint, int> solve;
    private readonly delegate* unmanaged<nint, int*, delegate* unmanaged<int*, int>, void> setTerminate;
    private readonly NativeSolverHandle handle;

    // IPASIR defines no answer about a variable that the solver has not met, or a literal that was not assumed.
    private int largestMentioned;
    private HashSet<int> assumed = [];

    public IpasirSolver(string path)
    {
        var library = new SolverLibrary(Load(path), $"the IPASIR library '{path}'");
        Name = Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)library.Require("ipasir_signature"))()) ?? path;
        add = (delegate* unmanaged<nint, int, void>)library.Require("ipasir_add");
        assume = (delegate* unmanaged<nint, int, void>)library.Require("ipasir_assume");
        value = (delegate* unmanaged<nint, int, int>)library.Require("ipasir_val");
        failed = (delegate* unmanaged<nint, int, int>)library.Require("ipasir_failed");
        solve = (delegate* unmanaged<nint, int>)library.Require("ipasir_solve");
        setTerminate = (delegate* unmanaged<nint, int*, delegate* unmanaged<int*, int>, void>)library.Require("ipasir_set_terminate");
        handle = library.NewSolver("ipasir_init", "ipasir_release");

        // The commonest such library, CaDiCaL, would write remarks to the host's standard output.
        var setOption = (delegate* unmanaged<nint, byte*, int, void>)library.Find("ccadical_set_option");
        if (setOption is null || !Name.StartsWith("cadical", StringComparison.OrdinalIgnoreCase)) return;
        using NativeSolverHandle.Lease solver = handle.Borrow();
        fixed (byte* quiet = "quiet\0"u8) setOption(solver.Address, quiet, 1);
    }

    public override string Name { get; }

    public override bool IsFullyIncremental => false;

    protected override void Add(ReadOnlySpan<int> clauses)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        largestMentioned = Math.Max(largestMentioned, LargestVariable(clauses));
        foreach (int literal in clauses) add(solver.Address, literal);
    }

    protected override SatStatus Search(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        largestMentioned = Math.Max(largestMentioned, LargestVariable(assumptions));
        assumed = [.. assumptions];
        foreach (int literal in assumptions) assume(solver.Address, literal);

        int stop = 0;
        using CancellationTokenRegistration registration = StopFlag.Connect(&stop, cancellation);
        setTerminate(solver.Address, &stop, &ShouldStop);
        int code = solve(solver.Address);
        setTerminate(solver.Address, null, &ShouldStop);
        SatStatus status = SatExitCode.ToStatus(code);
        return status != SatStatus.Unknown || cancellation.IsCancellationRequested
            ? status
            : throw new SolverException($"the solver '{Name}' gave no answer: ipasir_solve returned {code}");
    }

    protected override void CopyModel(Span<bool> values)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        for (int variable = 1; variable < values.Length && variable <= largestMentioned; variable++)
            values[variable] = value(solver.Address, variable) > 0;
    }

    protected override bool IsInCore(int assumption)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        return assumed.Contains(assumption) && failed(solver.Address, assumption) != 0;
    }

    protected override void Release() => handle.Dispose();

    [UnmanagedCallersOnly]
    private static int ShouldStop(int* flag) => flag is null ? 0 : Volatile.Read(ref *flag);

    private static nint Load(string path)
    {
        try
        {
            return NativeLibrary.Load(File.Exists(path) ? Path.GetFullPath(path) : path);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The system loader's own reason is the last line, after .NET's advice.
            string reason = error.Message.TrimEnd().Split('\n')[^1];
            throw new SolverException($"cannot load the IPASIR library '{path}': {reason}", error);
        }
    }
}
