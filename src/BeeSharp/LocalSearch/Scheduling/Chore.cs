using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Scheduling;

/// <summary>A point in time that a <see cref="Schedule"/> places: the start of one or more tasks, or a milestone.</summary>
/// <param name="Variable">Its time.</param>
/// <param name="Floor">A variable below which it is not placed.</param>
/// <param name="Links">What it must wait for.</param>
/// <param name="Rivals">What it must keep away from, before or after.</param>
/// <param name="Uses">What it needs of the resources.</param>
internal sealed record Chore(int Variable, int Floor, Link[] Links, Rival[] Rivals, Use[] Uses);

/// <summary>Guard → this time is at least that of the earlier chore, if there is one, plus the lag and the terms.</summary>
internal readonly record struct Link(Atom Guard, int Earlier, long Lag, Addend[] Terms);

/// <summary>Unless an excuse holds: if the other chore goes first, this one comes at least the gap and the terms later.</summary>
internal readonly record struct Rival(int Other, long Gap, Addend[] Terms, Atom[] Excuses);

/// <summary>A task on a resource, which starts so long after its chore.</summary>
internal readonly record struct Use(int Resource, long Offset, Affine Duration, Affine Demand);

/// <summary>The capacity of a resource, and the tasks whose starts are not for the schedule to choose.</summary>
internal sealed record Facility(Affine Capacity, Activity[] Fixed, int TaskCount);
