using System.Text.RegularExpressions;
using BeeSharp.Engines.Sat;

namespace BeeSharp;

/// <summary>Which SAT solver to run. One that is missing is reported by a <see cref="SolverException"/> when solving starts.</summary>
public sealed partial class SatBackend
{
    private readonly string name;
    private readonly Func<SatSettings, ISatSolver> create;

    private SatBackend(string name, Func<SatSettings, ISatSolver> create) => (this.name, this.create) = (name, create);

    /// <summary>CaDiCaL, in this process.</summary>
    public static SatBackend CaDiCaL { get; } = new("cadical", settings => new CadicalSolver(settings)) { SupportsProofs = true };

    /// <summary>A compact solver in C#: slower than CaDiCaL, but it runs wherever .NET does.</summary>
    public static SatBackend Managed { get; } = new("managed", settings => new ManagedSolver(settings.Seed));

    /// <summary>CryptoMiniSat 5 from the system's shared library. It is given parity constraints as native XOR clauses.</summary>
    public static SatBackend CryptoMiniSat { get; } =
        new("cryptominisat", settings => new CryptoMiniSatSolver(settings.Seed)) { SupportsXor = true };

    /// <summary>
    /// CaDiCaL where it can be loaded, else the managed solver. <c>BEESHARP_SOLVER=managed</c> in the environment forces the latter.
    /// </summary>
    public static SatBackend Default { get; } =
        Environment.GetEnvironmentVariable("BEESHARP_SOLVER") == "managed" || CadicalNative.Version is null ? Managed : CaDiCaL;

    internal bool SupportsXor { get; private init; }

    internal bool SupportsProofs { get; private init; }

    /// <summary>A shared library with the IPASIR interface. It runs in this process.</summary>
    /// <param name="path">The library's file, or a name for the system's loader to find.</param>
    public static SatBackend Ipasir(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new(path, _ => new IpasirSolver(path));
    }

    /// <summary>A program that reads a DIMACS file and answers as in the SAT competition, or in a result file as MiniSat does.</summary>
    /// <param name="path">The program's file, or its name on the PATH.</param>
    /// <param name="arguments">Passed as they are, before the name of the DIMACS file.</param>
    public static SatBackend Program(string path, params IEnumerable<string> arguments)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(arguments);
        string[] copied = [.. arguments.Select(argument => argument ?? throw new ArgumentNullException(nameof(arguments)))];
        return new(path, _ => new ProgramSolver(path, copied));
    }

    /// <summary>The solver's name or path.</summary>
    public override string ToString() => name;

    /// <summary>Reads a built-in solver's name, the path of a shared library, or a program with its arguments.</summary>
    /// <exception cref="SolverException">The text is blank or has an open quote.</exception>
    internal static SatBackend Parse(string text)
    {
        foreach (SatBackend builtIn in (SatBackend[])[CaDiCaL, Managed, CryptoMiniSat])
        {
            if (text.Equals(builtIn.name, StringComparison.OrdinalIgnoreCase)) return builtIn;
        }
        List<string> words = File.Exists(text) ? [text] : CommandWords.Split(text);
        if (words is [] or ["", ..]) throw new SolverException("the solver's name is empty");
        return words is [string file] && LibraryName().IsMatch(file) ? Ipasir(file) : Program(words[0], words[1..]);
    }

    internal ISatSolver Create(SatSettings settings) => settings.ProofPath is null || SupportsProofs
        ? create(settings)
        : throw new SolverException($"the solver '{name}' cannot write proofs; only the built-in CaDiCaL can");

    [GeneratedRegex(@"\.(so(\.[0-9]+)*|dylib|dll)$")]
    private static partial Regex LibraryName();
}
