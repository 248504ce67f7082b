namespace BeeSharp.Engines.LocalSearch;

/// <summary>A start and a mode for each task of a project, which keep its links and renewable resources.</summary>
/// <param name="Starts">When each starts.</param>
/// <param name="Modes">In which mode.</param>
/// <param name="Excess">By how much it passes deadlines and supplies.</param>
/// <param name="Finish">The start of the project's finish.</param>
internal sealed record Schedule(long[] Starts, int[] Modes, long Excess, long Finish)
{
    public bool Beats(Schedule? other) => other is null || Excess < other.Excess || (Excess == other.Excess && Finish < other.Finish);
}

/// <summary>Turns priorities and modes into a good schedule nearby, a step at a time.</summary>
internal interface IScheduleImprover
{
    /// <summary>The best since it began.</summary>
    Schedule Best { get; }

    /// <summary>How many schedules a first population has, and the part of a child's tasks that are shifted at random.</summary>
    (int Population, double Mutation) Breeding { get; }

    /// <summary>
    /// Begins with the tasks in the order of their keys, which are starts in eighths and are spoiled. Without modes, it chooses its own.
    /// </summary>
    void Begin(long[] keys, int[]? modes);

    /// <summary>False once it gives up.</summary>
    bool Step();
}
