using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Schedules that are kept apart. A child takes the place of a close relative, or else of the worst. What counts as close shrinks whenever
/// the gains stop, and after some such steps the population is spent.
/// </summary>
internal sealed class Population(int size, RandomSource random, Budget budget)
{
    // The gains have stopped after so many children in vain for each member.
    private const int Stall = 4, Halvings = 5;

    private readonly List<Schedule> members = [];
    private double radius;
    private int inVain, halvings;

    public int Size => size;

    public bool IsFull => members.Count == size;

    public bool IsSpent => halvings == Halvings;

    /// <summary>The better of two, but not the one that is taken already.</summary>
    public Schedule Pick(Schedule? taken = null)
    {
        Schedule a = Draw(taken), b = Draw(taken);
        return a.Beats(b) ? a : b;
    }

    public void Admit(Schedule child)
    {
        if (!IsFull)
        {
            radius += members.Count == 0 ? 0 : Distance(child, members[^1]) / 2 / (size - 1);
            members.Add(child);
            return;
        }
        int rival = RivalOf(child);
        inVain = child.Beats(members[rival]) ? 0 : inVain + 1;
        if (!members[rival].Beats(child)) members[rival] = child;
        if (inVain == Stall * size) (inVain, radius, halvings) = (0, radius / 2, halvings + 1);
    }

    private Schedule Draw(Schedule? taken)
    {
        int place = random.Below(size);
        return members[ReferenceEquals(members[place], taken) ? (place + 1) % size : place];
    }

    private int RivalOf(Schedule child)
    {
        int worst = 0;
        budget.Charge(size);
        for (int i = 1; i < size; i++)
            if (members[worst].Beats(members[i])) worst = i;
        var (rival, least) = (worst, radius);
        for (int i = 0; i < size && !members[worst].Beats(child); i++)
            if (Distance(child, members[i]) is var distance && distance <= least) (rival, least) = (i, distance);
        return rival;
    }

    private double Distance(Schedule a, Schedule b)
    {
        unchecked
        {
            var (x, y, total) = (a.Starts, b.Starts, 0L);
            for (int task = 0; task < x.Length; task++) total += Paths.Max(x[task] - y[task], y[task] - x[task]);
            budget.Charge(x.Length / 3);
            return total;
        }
    }
}
