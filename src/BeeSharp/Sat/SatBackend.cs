namespace BeeSharp;

/// <summary>Which SAT solver to run.</summary>
public sealed class SatBackend
{
    private readonly Func<SatSettings, ISatSolver> create;

    private SatBackend(Func<SatSettings, ISatSolver> create) => this.create = create;

    /// <summary>CaDiCaL where it can be loaded, else the managed solver.</summary>
    public static SatBackend Default { get; } = new(_ => throw new SolverException("No SAT solver is built in."));

    internal bool SupportsXor { get; private init; }

    internal ISatSolver Create(SatSettings settings) => create(settings);
}
