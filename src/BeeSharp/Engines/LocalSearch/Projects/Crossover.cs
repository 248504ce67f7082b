using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Makes the keys and modes from which an <see cref="IScheduleImprover"/> begins.</summary>
internal sealed class Crossover(Project project, double mutation, RandomSource random, Budget budget)
{
    /// <summary>A key is a start, followed by so many bits that break ties.</summary>
    public const int TieBits = 3;

    private const int Eighths = 1 << TieBits, Windows = 4;

    // How far the lags of a sample are blurred, and the part of a schedule's length by which a task may be shifted.
    private const double Blur = 4, Shift = 0.3;

    private readonly (long Length, double Load)[] sizes = Array.ConvertAll(project.Tasks, task => (
        task.Modes[0].End,
        task.Modes[0].Uses.Sum(use => (double)use.Demand / project.Capacities[use.Resource])));

    private readonly long[] latest = Array.ConvertAll(project.Tasks, task => task.Modes.Max(mode => mode.Starts.Max));
    private readonly long[] lags = Array.ConvertAll(project.Links, link => Math.Max(0, link.LeastLag));

    public long[] Keys { get; } = new long[project.Tasks.Length];

    public int[] Modes { get; } = new int[project.Tasks.Length];

    /// <summary>Whatever must start soonest goes first, for the sake of its own deadline or those of the tasks that wait for it.</summary>
    public void Sample(bool isBlurred)
    {
        latest.CopyTo(Keys, 0);
        for (int i = lags.Length - 1; i >= 0; i--)
        {
            var (earlier, later, _, _) = project.Links[i];
            Keys[earlier] = Math.Min(Keys[earlier], Keys[later] - lags[i] - (isBlurred ? (long)(Blur * random.Fraction() * lags[i]) : 0));
        }
        budget.Charge(4L * (Keys.Length + lags.Length));
    }

    public void Copy(Schedule schedule)
    {
        for (int task = 0; task < Keys.Length; task++) (Keys[task], Modes[task]) = (Eighths * schedule.Starts[task], schedule.Modes[task]);
    }

    /// <summary>
    /// The child has a stretch of time from its mother, one in which she uses the resources well, and the order of the rest from its
    /// father (Debels and Vanhoucke 2007).
    /// </summary>
    public void Mix(Schedule mother, Schedule father)
    {
        long origin = mother.Starts.Min(), span = Math.Max(1, mother.Starts.Max() - origin);
        var (from, to, peak) = (origin, origin, double.MinValue);
        for (int window = 0; window < Windows; window++)
        {
            long a = origin + random.Below(span), b = origin + random.Below(span);
            (a, b) = (Math.Min(a, b), Math.Max(a, b));
            if (EnergyIn(mother, a, b) - EnergyIn(father, a, b) is var lead && lead > peak) (from, to, peak) = (a, b, lead);
        }
        for (int task = 0; task < Keys.Length; task++)
        {
            long own = mother.Starts[task], other = father.Starts[task];
            long start = own < from ? Math.Min(other, from) : own > to ? Math.Max(other, to) : own;
            (Keys[task], Modes[task]) = (Eighths * start + random.Below(Eighths), (own < from || own > to ? father : mother).Modes[task]);
            if (random.Fraction() > mutation) continue;
            Keys[task] += (long)(Eighths * Shift * span * (2 * random.Fraction() - 1));
            if (random.OneIn(2)) Modes[task] = random.Below(project.Tasks[task].Modes.Length);
        }
        budget.Charge(10L * Keys.Length);
    }

    private double EnergyIn(Schedule schedule, long from, long to)
    {
        unchecked
        {
            double energy = 0;
            for (int task = 0; task < sizes.Length; task++)
            {
                long start = schedule.Starts[task], end = -Paths.Max(-to, -start - sizes[task].Length);
                energy += sizes[task].Load * Paths.Max(0, end - Paths.Max(from, start));
            }
            return energy;
        }
    }
}
