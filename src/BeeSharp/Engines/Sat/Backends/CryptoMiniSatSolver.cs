using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Sat;

/// <summary>
/// CryptoMiniSat 5, loaded at run time. Its C interface has no interrupt, conflict limit or seed, but its handle is
/// the C++ object, so those methods are called by their mangled names. Variable v is its v - 1.
/// </summary>
internal sealed unsafe class CryptoMiniSatSolver : GuardedSolver
{
    private const byte True = 0, False = 1;

    private static readonly string[] LibraryNames =
        ["libcryptominisat5.so", "libcryptominisat5.so.5.11", "libcryptominisat5.dylib"];

    private readonly delegate* unmanaged<nint, nuint, void> newVariables;
    private readonly delegate* unmanaged<nint, int*, nuint, byte> addClause, solve;
    private readonly delegate* unmanaged<nint, int*, nuint, byte, byte> addXor;
    private readonly delegate* unmanaged<nint, Slice> getModel, getConflict;
    private readonly delegate* unmanaged<nint, void> interrupt;
    private readonly delegate* unmanaged<nint, ulong, void> limitConflicts;
    private readonly NativeSolverHandle handle;
    private readonly HashSet<int> core = [];
    private int[] buffer = [];

    public CryptoMiniSatSolver(int seed)
    {
        var library = new SolverLibrary(Load(), "the CryptoMiniSat library");
        newVariables = (delegate* unmanaged<nint, nuint, void>)library.Require("cmsat_new_vars");
        addClause = (delegate* unmanaged<nint, int*, nuint, byte>)library.Require("cmsat_add_clause");
        addXor = (delegate* unmanaged<nint, int*, nuint, byte, byte>)library.Require("cmsat_add_xor_clause");
        solve = (delegate* unmanaged<nint, int*, nuint, byte>)library.Require("cmsat_solve_with_assumptions");
        getModel = (delegate* unmanaged<nint, Slice>)library.Require("cmsat_get_model");
        getConflict = (delegate* unmanaged<nint, Slice>)library.Require("cmsat_get_conflict");
        interrupt = (delegate* unmanaged<nint, void>)library.Require("_ZN5CMSat9SATSolver14interrupt_asapEv");
        limitConflicts = (delegate* unmanaged<nint, ulong, void>)library.Find("_ZN5CMSat9SATSolver13set_max_conflEm");
        var setSeed = (delegate* unmanaged<nint, int, void>)library.Find("_ZN5CMSat9SATSolver8set_seedEj");
        var version = (delegate* unmanaged<nint>)library.Find("_ZN5CMSat9SATSolver11get_versionEv");
        Name = version is null ? "CryptoMiniSat" : $"CryptoMiniSat {Marshal.PtrToStringUTF8(version())}";
        handle = library.NewSolver("cmsat_new", "cmsat_free");
        using NativeSolverHandle.Lease solver = handle.Borrow();
        if (seed != 0 && setSeed is not null) setSeed(solver.Address, seed);
    }

    public override string Name { get; }

    public override bool IsFullyIncremental => limitConflicts is not null;

    protected override void Reserve(int count)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        newVariables(solver.Address, (nuint)(count - VariableCount));
    }

    protected override void Add(ReadOnlySpan<int> clauses)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        for (int length; !clauses.IsEmpty; clauses = clauses[(length + 1)..])
        {
            length = clauses.IndexOf(0);
            fixed (int* literals = Encode(clauses[..length])) addClause(solver.Address, literals, (nuint)length);
        }
    }

    protected override void AddParity(ReadOnlySpan<int> literals)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        Span<int> variables = Encode(literals);
        int parity = 1;
        foreach (ref int variable in variables) (variable, parity) = (variable >> 1, parity ^ (variable & 1));
        fixed (int* first = variables) addXor(solver.Address, first, (nuint)variables.Length, (byte)parity);
    }

    protected override SatStatus Search(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        nint address = solver.Address;
        if (conflictLimit >= 0 && IsFullyIncremental) limitConflicts(address, (ulong)conflictLimit);

        // A search clears the interrupt as it starts, so one interrupt alone could come too early.
        // A timer would need a free pool thread.
        using var hasEnded = new ManualResetEventSlim();
        var interrupter = new Thread(Interrupt) { IsBackground = true };
        byte answer;
        using (cancellation.UnsafeRegister(_ => interrupter.Start(), null))
        {
            fixed (int* literals = Encode(assumptions)) answer = solve(address, literals, (nuint)assumptions.Length);
        }
        hasEnded.Set();
        if (interrupter.IsAlive) interrupter.Join();
        if (answer != False) return answer == True ? SatStatus.Satisfiable : SatStatus.Unknown;

        core.Clear();
        foreach (int negated in getConflict(address).As<int>()) core.Add(negated ^ 1);
        return SatStatus.Unsatisfiable;

        void Interrupt()
        {
            do interrupt(address);
            while (!hasEnded.Wait(10, CancellationToken.None));
        }
    }

    protected override void CopyModel(Span<bool> values)
    {
        using NativeSolverHandle.Lease solver = handle.Borrow();
        ReadOnlySpan<byte> model = getModel(solver.Address).As<byte>();
        for (int variable = 1; variable < values.Length && variable <= model.Length; variable++)
            values[variable] = model[variable - 1] == True;
    }

    protected override bool IsInCore(int assumption) => core.Contains(Encode(assumption));

    protected override void Release() => handle.Dispose();

    private static int Encode(int literal) => 2 * (Math.Abs(literal) - 1) + (literal < 0 ? 1 : 0);

    private Span<int> Encode(ReadOnlySpan<int> literals)
    {
        if (buffer.Length < literals.Length) buffer = new int[2 * literals.Length];
        for (int i = 0; i < literals.Length; i++) buffer[i] = Encode(literals[i]);
        return buffer.AsSpan(0, literals.Length);
    }

    private static nint Load()
    {
        foreach (string name in LibraryNames)
        {
            if (NativeLibrary.TryLoad(name, out nint library)) return library;
        }
        throw new SolverException($"cannot load CryptoMiniSat ({LibraryNames[0]}); on Debian, install libcryptominisat5-dev");
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Slice
    {
        private readonly void* first;
        private readonly nuint length;

        public ReadOnlySpan<T> As<T>() where T : unmanaged => new(first, (int)length);
    }
}
