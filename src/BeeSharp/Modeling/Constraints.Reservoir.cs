using System.Numerics;
using System.Runtime.CompilerServices;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp;

public static partial class Constraints
{
    /// <summary>A level that events raise and lower stays within limits, before the first event and after each.</summary>
    /// <remarks>Events at the same time count as one, so what one gives another can take at once.</remarks>
    /// <param name="times">When each event happens.</param>
    /// <param name="changes">What it adds to the level, or takes if negative. For an event that may not happen, make it 0 then.</param>
    /// <param name="min">The least that the level may be.</param>
    /// <param name="max">The most.</param>
    /// <param name="initial">The level before any event.</param>
    /// <exception cref="ArgumentException">The lists differ in length.</exception>
    public static BoolExpr Reservoir(IEnumerable<IntExpr> times, IEnumerable<IntExpr> changes, IntExpr min, IntExpr max, IntExpr initial)
    {
        if (initial is not { Op: Op.Constant, Value: 0 }) (min, max) = (min - initial, max - initial);
        return new ReservoirNode(Listed(times, out int count), Listed(changes, count), min, max);
    }

    /// <inheritdoc cref="Reservoir(IEnumerable{IntExpr}, IEnumerable{IntExpr}, IntExpr, IntExpr, IntExpr)"/>
    [OverloadResolutionPriority(-1)]
    public static BoolExpr Reservoir<T>(IEnumerable<IntExpr> times, IEnumerable<T> changes, IntExpr min, IntExpr max,
        IntExpr initial) where T : IBinaryInteger<T> => Reservoir(times, Constants(changes), min, max, initial);

    /// <summary>A stock that tasks take from at their start, and give to at their end, stays within limits.</summary>
    /// <param name="tasks">One that is absent neither takes nor gives.</param>
    /// <param name="takes">What each takes as it starts.</param>
    /// <param name="gives">What each gives as it ends.</param>
    /// <param name="min">The least that the stock may be.</param>
    /// <param name="max">The most.</param>
    /// <param name="initial">The stock before any task.</param>
    /// <exception cref="ArgumentException">The lists differ in length.</exception>
    public static BoolExpr Reservoir(IEnumerable<TaskInterval> tasks, IEnumerable<IntExpr> takes, IEnumerable<IntExpr> gives,
        IntExpr min, IntExpr max, IntExpr initial)
    {
        TaskInterval[] all = Listed(tasks);
        IEnumerable<IntExpr> ends = all.Select(task => task.End.IsPartial ? task.IfPresent(task.End) : task.End);
        IEnumerable<IntExpr> Made(IEnumerable<IntExpr> amounts) => all.Zip(Listed(amounts, all.Length), (task, x) => task.IfPresent(x));
        return Reservoir([.. all.Select(task => task.Place), .. ends], [.. Made(takes).Select(x => -x), .. Made(gives)], min, max, initial);
    }

    /// <inheritdoc cref="Reservoir(IEnumerable{TaskInterval}, IEnumerable{IntExpr}, IEnumerable{IntExpr}, IntExpr, IntExpr, IntExpr)"/>
    [OverloadResolutionPriority(-1)]
    public static BoolExpr Reservoir<T>(IEnumerable<TaskInterval> tasks, IEnumerable<T> takes, IEnumerable<T> gives,
        IntExpr min, IntExpr max, IntExpr initial) where T : IBinaryInteger<T> =>
        Reservoir(tasks, Constants(takes), Constants(gives), min, max, initial);
}
