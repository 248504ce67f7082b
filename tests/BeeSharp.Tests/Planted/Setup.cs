using BeeSharp.Compiler;

namespace BeeSharp.Tests.Planted;

/// <summary>A way to solve. A row in <see cref="All"/> enrols it in every comparison.</summary>
internal sealed record Setup(string Name, SolveOptions Options)
{
    /// <summary>What the others are compared with: no simplification, and no tactic but asking for a better solution.</summary>
    public static Setup Reference { get; } =
        new("reference", new() { Engine = SolveEngine.Sat, Compile = new() { Simplify = false, Without = (Technique)~0 } });

    public static Setup Default { get; } = new("default", new());

    public static Setup Shuffled { get; } = new("shuffled turns", new() { ShufflesTurns = true });

    public static Setup SymmetryFirst { get; } = new("symmetry first", new() { Policy = new() { SymmetryWeight = 1e9 } });

    public static Setup Clauses { get; } = Encoded("clauses", new());

    public static IReadOnlyList<Setup> All { get; } =
    [
        Default,
        Default,
        Default,
        Clauses,
        new("propagation", new() { Engine = SolveEngine.Propagation }),
        new("propagation", new() { Engine = SolveEngine.Propagation }),
        new("propagation, unsimplified", new() { Engine = SolveEngine.Propagation, Compile = new() { Simplify = false } }),
        new("propagation, three threads", new() { Engine = SolveEngine.Propagation, Threads = 3, Cores = 3 }),
        Shuffled,
        Shuffled,
        new("shuffled turns, no clauses", new() { ShufflesTurns = true, Engine = SolveEngine.Propagation }),
        new("shuffled turns, two threads", new() { ShufflesTurns = true, Threads = 2, Cores = 2 }),
        new("managed", new() { Backend = SatBackend.Managed }),
        new("two threads", new() { Threads = 2, Cores = 2 }),
        new("shuffled turns, nine threads", new() { ShufflesTurns = true, Threads = 9, Cores = 9 }),
        new("four threads", new() { Threads = 4, Cores = 4 }),
        Encoded("binary", new() { Integers = IntegerEncoding.Binary }),
        Encoded("binary, unsimplified", new() { Integers = IntegerEncoding.Binary, Simplify = false }),
        Encoded("unary", new() { Integers = IntegerEncoding.Unary }) with { NeedsNarrowDomains = true },
        Encoded("mergers", new() { Sums = SumEncoding.Merger, AtMostOne = AtMostOneEncoding.Product }),
        Encoded("adders", new() { Sums = SumEncoding.Adder, AtMostOne = AtMostOneEncoding.Pairwise }),
        Encoded("order bits", new() { AllDifferent = AllDifferentEncoding.Order }),
    ];

    public bool NeedsNarrowDomains { get; init; }

    public Setup Without(Technique technique) =>
        new($"{Name} without {technique}", Options with { Compile = Options.Compile with { Without = technique } });

    // Another engine could finish first, and leave the encoding untried.
    private static Setup Encoded(string name, CompileOptions options) => new(name, new() { Engine = SolveEngine.Sat, Compile = options });
}
