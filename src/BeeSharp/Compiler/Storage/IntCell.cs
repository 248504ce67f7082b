using BeeSharp.Engines.Propagation;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Compiler;

/// <summary>An integer unknown: its values, and whichever bits the constraints have asked for. Constraints see it through views.</summary>
internal sealed class IntCell(int id, ValueSet domain) : Watcher
{
    private ValueSet domain = domain;
    private IntView alias;

    /// <summary>What constants are views of. Nothing watches or changes a fixed cell, so all stores share this one.</summary>
    public static IntCell Zero { get; } = new(0, new([(0, 0)]));

    public int Id => id;

    // Cells are mostly met in order of age, so tables of them stay in the cache.
    public override int GetHashCode() => id;

    public ref ValueSet Domain => ref domain;

    public long Min => domain.Min;

    public long Max => domain.Max;

    public long Size => domain.Size;

    public bool IsFixed => domain.Size == 1;

    /// <summary>For the trace.</summary>
    public string? Name { get; set; }

    /// <summary>Once the cell is found equal to a view of another, that view; the rest of this cell is then out of date.</summary>
    public IntView Alias { get => alias; set => alias = value; }

    public bool IsAliased => alias.Cell is not null;

    public List<CoreConstraint> Watchers { get; } = [];

    /// <summary>Whether the watchers have yet to hear of a change of domain.</summary>
    public bool HasNews { get; set; }

    public UnaryBits? Unary { get; set; }

    public BinaryBits? Binary { get; set; }

    /// <summary>A constraint has chosen binary digits, which are made only once the bounds are final.</summary>
    public bool WantsBinary { get; set; }

    /// <summary>Whether <see cref="Store.TakeChangedCells"/> will list it.</summary>
    public bool HasChanged { get; set; }

    /// <summary>Whether statements mention it, so that they must be told if it narrows or becomes an alias.</summary>
    public bool IsStated { get; set; }

    /// <summary>Whether it takes part in an all-different constraint that excepts no value.</summary>
    public bool MustDiffer { get; set; }

    public bool HasOrderBits => Size <= 2 || Unary is { HasOrder: true };

    public bool HasAllDirectBits => Size <= 2 || Unary is { HasAllDirect: true };
}

/// <summary>value = <see cref="Offset"/> + the number that the digits spell, lowest first.</summary>
internal sealed record BinaryBits(long Offset, Literal[] Digits)
{
    /// <summary>The size of the domain when clauses last confined the digits to it.</summary>
    public long EncodedSize { get; set; }

    public bool IsChannelled { get; set; }
}
