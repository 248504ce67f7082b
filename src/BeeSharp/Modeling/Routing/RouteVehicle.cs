namespace BeeSharp;

/// <summary>One vehicle of some <see cref="Routes"/>.</summary>
public sealed record RouteVehicle
{
    /// <summary>The place from which it leaves; 0 by default.</summary>
    public int Start { get; init; }

    /// <summary>The place at which its route ends; by default, its start.</summary>
    public int? End { get; init; }

    /// <summary>The most that it can carry, for <see cref="Routes.NewLoad(string, Func{int, long})"/>; by default, anything.</summary>
    public long? Capacity { get; init; }

    /// <summary>When it can leave, for <see cref="Routes.NewTime"/>; 0 by default.</summary>
    public long ShiftStart { get; init; }

    /// <summary>When it must be at its end; by default, at the horizon.</summary>
    public long? ShiftEnd { get; init; }

    /// <summary>Its driver's break, if there is one.</summary>
    public RouteBreak? Break { get; init; }

    /// <summary>What it costs if it leaves at all, for <see cref="Routes.NewCost"/>.</summary>
    public long FixedCost { get; init; }

    /// <summary>What each unit of distance costs; 1 by default.</summary>
    public long CostPerDistance { get; init; } = 1;
}

/// <summary>A driver's break. It interrupts whatever is under way. A driver who is back by its latest start needs none.</summary>
/// <param name="Earliest">Its earliest start.</param>
/// <param name="Latest">Its latest start.</param>
/// <param name="Length">How long it takes.</param>
public sealed record RouteBreak(long Earliest, long Latest, long Length);
