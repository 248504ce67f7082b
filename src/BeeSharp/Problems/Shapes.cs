using System.Runtime.InteropServices;

namespace BeeSharp.Problems;

// What a statement may tell about the structure of its problem. Moves, neighbourhoods and branching look for these, and not for kinds.

/// <summary>The running tasks never demand more than the capacity. A task of duration 0 never runs, so it is absent.</summary>
/// <remarks>No amount is negative, and the capacity times any span of time, like the sum of all energies, is far from overflow.</remarks>
internal interface IResource
{
    Activity[] Tasks { get; }

    Affine Capacity { get; }
}

internal readonly record struct Activity(Affine Start, Affine Duration, Affine Demand)
{
    public Affine[] Operands => [Start, Duration, Demand];
}

/// <summary>The successors of the nodes 0..n-1 make one tour.</summary>
internal interface ITour
{
    Affine[] Next { get; }
}

/// <summary>It limits how many of the items have each value.</summary>
internal interface ICounting
{
    Affine[] Items { get; }

    /// <summary>Whether the limit is 1, for all values or all but one.</summary>
    bool ItemsDiffer { get; }
}

/// <summary>The index is one of the keys, which rise, and the result is the item beside that key.</summary>
internal interface IElement
{
    Affine Result { get; }

    Affine Index { get; }

    long[] Keys { get; }

    Affine[] Items { get; }
}

/// <summary>The result is the greatest item.</summary>
internal interface IMaximum
{
    Affine Result { get; }

    Affine[] Items { get; }
}

/// <summary>The items spell a path through a decision diagram, which has a layer of edges for each and starts at node 0.</summary>
internal interface IDiagram
{
    Affine[] Items { get; }

    MddEdge[][] Layers { get; }
}

[StructLayout(LayoutKind.Auto)]
internal readonly record struct MddEdge(int From, long Value, int To);
