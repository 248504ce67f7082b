using BeeSharp.Statements;

namespace BeeSharp.Solving.Neighbourhoods;

/// <summary>
/// Keeps the order that a schedule gives some tasks, but not their times, so that they can still move left. Each task takes its share
/// of a resource from tasks that have ended, and comes after those (Policella, Smith, Cesta and Oddi 2004).
/// </summary>
internal static class PartialOrder
{
    /// <summary>Precedences under which these tasks, at their present durations and demands, never exceed the present capacity.</summary>
    public static IEnumerable<Sum> Of(Resource resource, Func<Activity, bool> isKept, long[] solution)
    {
        long Value(Affine x) => x.ValueIn(solution);
        long End(Activity task) => Value(task.Start) + Value(task.Duration);
        List<(Activity Task, long Amount)> holders = [];
        long unused = Value(resource.Capacity);
        foreach (Activity task in resource.Tasks.Where(task => isKept(task) && Value(task.Duration) > 0).OrderBy(task => Value(task.Start)))
        {
            long needed = Value(task.Demand), fresh = Math.Min(needed, unused);
            (needed, unused) = (needed - fresh, unused - fresh);

            // Taking from those that ended first leaves the most room to move.
            holders.Sort((a, b) => End(b.Task).CompareTo(End(a.Task)));
            while (needed > 0)
            {
                var (giver, amount) = holders[^1];
                long taken = Math.Min(needed, amount);
                needed -= taken;
                if (taken == amount) holders.RemoveAt(holders.Count - 1);
                else holders[^1] = (giver, amount - taken);
                if (Before(giver.Start, Value(giver.Duration), task.Start) is { } precedence) yield return precedence;
            }
            if (Value(task.Demand) > 0) holders.Add((task, Value(task.Demand)));
        }
    }

    // Null if the two always move together. Views of one variable can still pass each other if their scales differ.
    private static Sum? Before(Affine start, long length, Affine next)
    {
        Addend first = new(start.Scale, start.Side), second = new(next.Scale, next.Side ^ 1);
        long room = next.Offset - start.Offset - length, factor = first.SignedFactor + second.SignedFactor;
        if (first.Variable != second.Variable) return new(Atom.True, [first, second], null, room);
        return factor == 0 ? null : new(Atom.True, [Addend.Of(factor, first.Variable)], null, room);
    }
}
