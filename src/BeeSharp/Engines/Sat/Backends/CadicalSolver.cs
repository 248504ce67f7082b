using System.Runtime.InteropServices;

namespace BeeSharp.Engines.Sat;

/// <summary>CaDiCaL, in this process.</summary>
internal sealed class CadicalSolver : GuardedSolver
{
    private const int ScatterConflicts = 30;

    private readonly CadicalNative.Handle solver;
    private readonly SatSettings settings;
    private int[] phases = [];
    private bool hasSearched;

    public CadicalSolver(SatSettings settings)
    {
        if (CadicalNative.Version is null)
        {
            throw new SolverException(CadicalNative.Failure is { } reason
                ? $"CaDiCaL does not load: {reason}"
                : "CaDiCaL is not part of this build; use the managed solver, or build on Linux with g++ and libcadical-dev");
        }
        this.settings = settings;
        string configuration = settings.Tuning switch
        {
            SatTuning.Satisfiable => "sat",
            SatTuning.Unsatisfiable => "unsat",
            _ => "default",
        };
        Check(CadicalNative.New(configuration, settings.Seed & int.MaxValue, settings.ProofPath, out solver));
    }

    public override string Name => $"CaDiCaL {CadicalNative.Version}";

    public override bool IsFullyIncremental => true;

    public override long Conflicts => CadicalNative.Conflicts(solver);

    public override (int Variables, long Clauses)? Remaining => (CadicalNative.Active(solver), CadicalNative.Irredundant(solver));

    protected override void Reserve(int count) => Check(CadicalNative.Reserve(solver, count));

    protected override void Add(ReadOnlySpan<int> clauses) => Check(CadicalNative.Add(solver, clauses, clauses.Length));

    protected override void Prefer(ReadOnlySpan<int> literals)
    {
        Check(CadicalNative.Phase(solver, phases, phases.Length, force: false));
        phases = literals.ToArray();
        Check(CadicalNative.Phase(solver, phases, phases.Length, force: true));
    }

    protected override SatStatus Search(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation)
    {
        bool scatters = !hasSearched && settings.Seed != 0;
        hasSearched = true;
        if (!scatters) return Run(assumptions, conflictLimit, cancellation);

        // CaDiCaL's own seed matters only thousands of conflicts in. A few conflicts under random phases
        // leave other saved phases and scores behind, and cost the later search nothing.
        long opening = conflictLimit is >= 0 and < ScatterConflicts ? conflictLimit : ScatterConflicts;
        int[] wanted = phases;
        Prefer([.. RandomPhases(), .. wanted]);
        SatStatus status = Run(assumptions, opening, cancellation);
        Prefer(wanted);
        return status != SatStatus.Unknown ? status : Run(assumptions, conflictLimit < 0 ? -1 : conflictLimit - opening, cancellation);
    }

    protected override void CopyModel(Span<bool> values) =>
        Check(CadicalNative.Model(solver, MemoryMarshal.AsBytes(values), values.Length));

    protected override bool IsInCore(int assumption) => Check(CadicalNative.Failed(solver, assumption)) != 0;

    protected override void Release() => solver.Dispose();

    private unsafe SatStatus Run(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation)
    {
        // Without assumptions CaDiCaL first tries its "lucky" assignments, which ignore phases. An unused variable stops that.
        ReadOnlySpan<int> assumed = assumptions.IsEmpty && phases.Length > 0 ? [VariableCount + 1] : assumptions;
        int limit = conflictLimit is < 0 or > int.MaxValue ? -1 : (int)conflictLimit;
        int stop = 0;
        using CancellationTokenRegistration registration = StopFlag.Connect(&stop, cancellation);
        return SatExitCode.ToStatus(Check(CadicalNative.Solve(solver, assumed, assumed.Length, limit, &stop)));
    }

    private int[] RandomPhases()
    {
        var random = new Random(settings.Seed);
        return [.. Enumerable.Range(1, VariableCount).Select(variable => random.Next(2) == 0 ? variable : -variable)];
    }

    private int Check(int result)
    {
        if (result >= 0) return result;

        // An exception has left CaDiCaL halfway through a step: it can be freed, and nothing else.
        Dispose();
        throw new SolverException(result switch
        {
            CadicalNative.OutOfMemory => "CaDiCaL ran out of memory",
            CadicalNative.InternalError => "CaDiCaL failed with an internal error",
            _ => $"cannot write the proof to '{settings.ProofPath}': {Marshal.GetPInvokeErrorMessage(-result)}",
        });
    }
}
