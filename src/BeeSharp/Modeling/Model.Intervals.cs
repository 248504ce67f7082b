using System.Runtime.CompilerServices;
using static BeeSharp.Constraints;

namespace BeeSharp;

public sealed partial class Model
{
    /// <summary>Declares a task that starts no sooner than <paramref name="earliest"/> and ends by <paramref name="deadline"/>.</summary>
    /// <param name="name">Its start is the variable <c>name.start</c>.</param>
    /// <param name="earliest">The least start.</param>
    /// <param name="deadline">The greatest end.</param>
    /// <param name="duration">A number or an expression. It may not be negative.</param>
    /// <example>
    /// <code>
    /// TaskInterval wash = model.NewInterval("wash", 0, 100, 20), dry = model.NewInterval("dry", 0, 100, 45);
    /// model.Add(wash.End &lt;= dry.Start);
    /// </code>
    /// </example>
    public TaskInterval NewInterval(string name, long earliest, long deadline, IntExpr duration) =>
        DeclareInterval(name, earliest, deadline, duration, isPresent: true);

    /// <summary>As <see cref="NewInterval"/>, for a task that takes place only if the variable <c>name.present</c> holds.</summary>
    public TaskInterval NewOptionalInterval(string name, long earliest, long deadline, IntExpr duration) =>
        DeclareInterval(name, earliest, deadline, duration, NewBool(Part(name, "present")));

    /// <summary>
    /// Declares a task that is done in exactly one of several ways, such as on one of several machines, each with its own duration.
    /// Give each of its <see cref="TaskInterval.Alternatives"/> to its machine, and use the task itself in precedences.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A duration is negative.</exception>
    public TaskInterval NewAlternatives(string name, long earliest, long deadline, params IEnumerable<long> durations)
    {
        long[] lengths = [.. durations.Select(Domain.Checked)];
        long shortest = lengths.DefaultIfEmpty().Min();
        ArgumentOutOfRangeException.ThrowIfNegative(shortest, nameof(durations));
        IntVar start = DeclareStart(name, earliest, deadline, shortest);
        BoolVar[] chosen = NewBools(Part(name, "chosen"), lengths.Length);
        var task = new TaskInterval(start, WeightedSum(lengths, chosen))
        {
            Alternatives = [.. lengths.Zip(chosen, (length, isChosen) => new TaskInterval(start, length, isChosen))],
        };
        Add(ExactlyOne(chosen), $"{name} is done in one way");
        Add(task.End <= deadline, $"{name} ends by {deadline}");
        return task;
    }

    /// <inheritdoc cref="NewAlternatives(string, long, long, IEnumerable{long})"/>
    [OverloadResolutionPriority(-1)]
    public TaskInterval NewAlternatives(string name, long earliest, long deadline, IEnumerable<int> durations) =>
        NewAlternatives(name, earliest, deadline, durations.Select(duration => (long)duration));

    private static string Part(string name, string part) => $"{name ?? throw new ArgumentNullException(nameof(name))}.{part}";

    private TaskInterval DeclareInterval(string name, long earliest, long deadline, IntExpr duration, BoolExpr isPresent)
    {
        var (shortest, longest) = Own(duration).Bounds;
        ArgumentOutOfRangeException.ThrowIfNegative(longest, nameof(duration));
        var task = new TaskInterval(DeclareStart(name, earliest, deadline, Math.Max(shortest, 0)), duration, isPresent);
        if (shortest < 0 || duration.IsPartial) Add(isPresent.Implies(duration >= 0), $"{name} has a duration that is not negative");
        if (task.End.Bounds.Max > deadline) Add(isPresent.Implies(task.End <= deadline), $"{name} ends by {deadline}");
        return task;
    }

    // A task that cannot fit keeps one start, so that it is its deadline that an explanation blames, and an optional one can stay out.
    private IntVar DeclareStart(string name, long earliest, long deadline, long shortest) =>
        NewInt(Part(name, "start"), earliest, Math.Max(earliest, Domain.Checked(deadline) - shortest));
}
