using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>A point in time that a <see cref="ListSchedule"/> places: the start of one or more tasks, or a milestone.</summary>
/// <param name="Variable">Its time.</param>
/// <param name="Floor">A variable below which it is not placed.</param>
/// <param name="Lags">What it must wait for.</param>
/// <param name="Disjunctions">What it must keep away from, before or after.</param>
/// <param name="Uses">What it needs of the resources.</param>
internal sealed record ScheduledTask(int Variable, int Floor, TimeLag[] Lags, Disjunction[] Disjunctions, ResourceUse[] Uses);

/// <summary>Guard → this time is at least that of the earlier task, if there is one, plus the lag and the terms.</summary>
internal readonly record struct TimeLag(Atom Guard, int Earlier, long Lag, Addend[] Terms);

/// <summary>Unless an escape holds: if the other task goes first, this one comes at least the gap and the terms later.</summary>
internal readonly record struct Disjunction(int Other, long Gap, Addend[] Terms, Atom[] Escapes);

/// <summary>A task on a resource, which starts so long after its task.</summary>
internal readonly record struct ResourceUse(int Resource, long Offset, Affine Duration, Affine Demand);

/// <summary>The capacity of a resource, and the tasks whose starts are not for the schedule to choose.</summary>
internal sealed record ScheduledResource(Affine Capacity, Activity[] Fixed, int TaskCount);
