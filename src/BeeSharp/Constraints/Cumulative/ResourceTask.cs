using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>A task on a resource. It is present if its duration is not 0; only then does its end mean anything.</summary>
/// <param name="Start">When it starts.</param>
/// <param name="End">Its start plus its duration.</param>
/// <param name="Duration">How long it runs.</param>
/// <param name="Demand">How much it takes meanwhile.</param>
/// <param name="Shortest">Its least duration other than 0.</param>
internal readonly record struct ResourceTask(Affine Start, Affine End, Affine Duration, Affine Demand, long Shortest)
{
    public Atom IsPresent { get; } = Duration.AtLeast(1);

    /// <summary>The same with time running backwards, so that each rule need only push starts later.</summary>
    public ResourceTask Mirrored => this with { Start = -End, End = -Start };
}
