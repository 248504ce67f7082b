using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// Keeps the order that a schedule gives some tasks, but not their times, so that they can still move left. Each task takes its share
/// of a resource from tasks that have ended, and comes after those (Policella, Smith, Cesta and Oddi 2004).
/// </summary>
internal static class PartialOrder
{
    /// <summary>Precedences under which these tasks, at their present durations and demands, never exceed the present capacity.</summary>
    public static IEnumerable<LinearStatement> Of(IResource resource, Func<Activity, bool> isKept, long[] solution)
    {
        long Value(Affine x) => x.ValueIn(solution);
        long End(Activity task) => Value(task.Start) + Value(task.Duration);

        // Taking from those that ended first leaves the most room to move.
        PriorityQueue<(Activity Task, long Amount), long> holders = new();
        long unused = Value(resource.Capacity);
        foreach (Activity task in resource.Tasks.Where(task => isKept(task) && Value(task.Duration) > 0).OrderBy(task => Value(task.Start)))
        {
            long needed = Value(task.Demand), fresh = Math.Min(needed, unused);
            (needed, unused) = (needed - fresh, unused - fresh);
            while (needed > 0)
            {
                var (giver, amount) = holders.Dequeue();
                long taken = Math.Min(needed, amount);
                needed -= taken;
                if (taken < amount) holders.Enqueue((giver, amount - taken), End(giver));
                if (Before(giver.Start, Value(giver.Duration), task.Start) is { } precedence) yield return precedence;
            }
            if (Value(task.Demand) > 0) holders.Enqueue((task, Value(task.Demand)), End(task));
        }
    }

    // Null if the two always move together. Views of one variable can still pass each other if their scales differ.
    private static LinearStatement? Before(Affine start, long length, Affine next)
    {
        Addend first = new(start.Scale, start.Side), second = new(next.Scale, -next.Side);
        long room = next.Offset - start.Offset - length, factor = first.SignedFactor + second.SignedFactor;
        if (first.Variable != second.Variable) return new(Atom.True, [first, second], null, room);
        return factor == 0 ? null : new(Atom.True, [Addend.Of(factor, first.Variable)], null, room);
    }
}
