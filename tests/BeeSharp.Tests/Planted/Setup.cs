using BeeSharp.Storage;

namespace BeeSharp.Tests.Planted;

/// <summary>A way to solve. A row in <see cref="All"/> enrols it in every comparison.</summary>
internal sealed record Setup(string Name, SolveOptions Options)
{
    /// <summary>What the others are compared with: no simplification, and no tactic but asking for a better solution.</summary>
    public static Setup Reference { get; } =
        new("reference", new() { Engine = SolveEngine.Sat, Compile = new() { Simplify = false, Without = (Technique)~0 } });

    public static Setup Default { get; } = new("default", new());

    public static IReadOnlyList<Setup> All { get; } =
    [
        Default,
        Default,
        Default,
        new("clauses", new() { Engine = SolveEngine.Sat }),
        new("propagation", new() { Engine = SolveEngine.Propagation }),
        new("propagation", new() { Engine = SolveEngine.Propagation }),
        new("propagation, unsimplified", new() { Engine = SolveEngine.Propagation, Compile = new() { Simplify = false } }),
        new("propagation, three threads", new() { Engine = SolveEngine.Propagation, Threads = 3 }),
        new("managed", new() { Backend = SatBackend.Managed }),
        new("two threads", new() { Threads = 2 }),
        new("four threads", new() { Threads = 4 }),
        new("binary", new() { Compile = new() { Integers = IntegerEncoding.Binary } }),
        new("binary, unsimplified", new() { Compile = new() { Integers = IntegerEncoding.Binary, Simplify = false } }),
        new("unary", new() { Compile = new() { Integers = IntegerEncoding.Unary } }) { NeedsNarrowDomains = true },
        new("mergers", new() { Compile = new() { Sums = SumEncoding.Merger, AtMostOne = AtMostOneEncoding.Product } }),
        new("adders", new() { Compile = new() { Sums = SumEncoding.Adder, AtMostOne = AtMostOneEncoding.Pairwise } }),
        new("order bits", new() { Compile = new() { AllDifferent = AllDifferentEncoding.Order } }),
    ];

    public bool NeedsNarrowDomains { get; init; }

    public static Setup Without(Technique technique) => new($"without {technique}", new() { Compile = new() { Without = technique } });
}
