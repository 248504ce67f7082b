using BeeSharp.Compiler;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>What happens when a variable changes.</summary>
internal readonly record struct Dependency(DependencyKind Kind, Invariant Invariant, int Cell = 0, long Number = 0);

internal enum DependencyKind
{
    /// <summary>Wakes the invariant.</summary>
    Wake,

    /// <summary>Adds the change, times the number, to the cell.</summary>
    Term,

    /// <summary>The cell counts 1 while the variable is at least the number.</summary>
    AtLeast,

    /// <summary>The cell counts 1 while the variable is below the number.</summary>
    Below,

    /// <summary>Wakes the invariant if a guard holds: the side in place of the cell is at least the number.</summary>
    Guarded,

    /// <summary>Tells the invariant, with the slot in place of the cell.</summary>
    Notice,
}
