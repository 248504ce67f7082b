using BeeSharp.Compiler;
using BeeSharp.Support;

namespace BeeSharp;

/// <summary>How a model becomes clauses. No option changes which solutions exist.</summary>
public sealed record CompileOptions
{
    /// <summary>Whether to apply equi-propagation, partial evaluation and the passes over the whole model. On by default.</summary>
    public bool Simplify { get; init; } = true;

    /// <summary>Which bits all-different constraints use.</summary>
    public AllDifferentEncoding AllDifferent { get; init; }

    /// <summary>How order-encoded integers are added.</summary>
    public SumEncoding Sums { get; init; }

    /// <summary>How "at most one of these" is encoded.</summary>
    public AtMostOneEncoding AtMostOne { get; init; }

    /// <summary>Whether integers get a bit for each value or binary digits.</summary>
    public IntegerEncoding Integers { get; init; }

    /// <summary>
    /// The bytes that the formula may take, by the compiler's estimate; 4 GiB by default.
    /// Past it, a <see cref="LimitException"/> is thrown.
    /// </summary>
    public long MemoryLimit
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "The memory limit must be positive.");
    } = 4L << 30;

    /// <summary>Keeps parity constraints whole, as XOR clauses.</summary>
    internal bool NativeXor { get; init; }

    /// <summary>Keeps <see cref="Routes"/> whole and linear in size, as statements that only local search knows.</summary>
    internal bool KeepsRoutes { get; init; }

    /// <summary>Whether the formula goes to a file, so that no clause can be added during a search.</summary>
    internal bool IsForFile { get; init; }

    /// <summary>Has a <see cref="CompiledModel"/> keep only some of any symmetric solutions.</summary>
    internal bool BreaksSymmetry { get; init; }

    /// <summary>Gives every printed integer order bits, as the original's map needs.</summary>
    internal bool OrderBitsForAll { get; init; }

    /// <summary>The techniques that are switched off, to measure what each is worth.</summary>
    internal Technique Without { get; init; }

    /// <summary>Told of each rule as it fires.</summary>
    internal Action<RuleFiring>? Trace { get; init; }

    /// <summary>Switches on the <see cref="Audit"/>: whatever excludes this solution throws an <see cref="AuditException"/>.</summary>
    internal Solution? KnownSolution { get; init; }

    /// <summary>For a technique of the search, which does not depend on simplification.</summary>
    internal bool Allows(Technique technique) => (Without & technique) == 0;

    internal bool Uses(Technique technique) => Simplify && Allows(technique);
}

/// <summary>The bits of an all-different constraint.</summary>
public enum AllDifferentEncoding
{
    /// <summary>One bit for each value, channelled to order bits where another constraint needs those.</summary>
    Direct,

    /// <summary>Order bits alone, and a disequality for each pair.</summary>
    Order,
}

/// <summary>The adder for two order-encoded integers.</summary>
public enum SumEncoding
{
    /// <summary>Whichever costs less, node by node.</summary>
    Hybrid,

    /// <summary>A clause for each pair of values.</summary>
    Adder,

    /// <summary>Batcher's odd-even merger.</summary>
    Merger,
}

/// <summary>The clauses for "at most one".</summary>
public enum AtMostOneEncoding
{
    /// <summary>Pairwise for short lists, a chain of such for longer ones, and the product encoding for long ones.</summary>
    Auto,

    /// <summary>A clause for each pair.</summary>
    Pairwise,

    /// <summary>Chen's product encoding.</summary>
    Product,
}

/// <summary>The representation of integers.</summary>
public enum IntegerEncoding
{
    /// <summary>Chosen by estimated cost, for each constraint.</summary>
    Auto,

    /// <summary>Order and direct bits, whatever they cost.</summary>
    Unary,

    /// <summary>Binary digits, for every integer with more than two values.</summary>
    Binary,
}
