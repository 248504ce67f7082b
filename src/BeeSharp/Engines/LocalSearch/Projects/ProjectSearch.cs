using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// A memetic search for a problem that is a whole <see cref="Project"/>. Children mix two schedules, and an
/// improver does the rest. A population that has stopped gaining is followed by a larger one, so any time limit is put to use.
/// </summary>
internal sealed class ProjectSearch : ILocalSearch
{
    private readonly Problem problem;
    private readonly Project project;
    private readonly IScheduleImprover improver;
    private readonly RandomSource random;
    private readonly Budget budget;
    private readonly Tabulator tabulator;
    private readonly Crossover crossover;
    private Population population;
    private Schedule? best, adopted, nearest;
    private bool isImproving;

    private ProjectSearch(Problem problem, Project project, IScheduleImprover improver, RandomSource random, Budget budget)
    {
        (this.problem, this.project, this.improver, this.random, this.budget) = (problem, project, improver, random, budget);
        (tabulator, crossover) = (new(problem, budget), new(project, improver.Breeding.Mutation, random, budget));
        population = new(improver.Breeding.Population, random, budget);
    }

    public long Work => budget.Work;

    public bool IsFinished => best?.Finish <= project.Tasks[project.Finish].Modes[0].Starts.Min;

    public int Arranged => project.Tasks.Length;

    public double LeastViolation => nearest?.Excess ?? double.PositiveInfinity;

    public static ProjectSearch? For(Problem problem, Project? project, int seed, Budget budget)
    {
        if (project is not { IsWhole: true }) return null;
        var random = new RandomSource(seed);
        IScheduleImprover? improver = DisjunctiveGraph.Suits(project)
            ? new ShopTabuSearch(project, random, budget) : Justification.For(project, random, budget);
        return improver is null ? null : new(problem, project, improver, random, budget);
    }

    public long[]? Run(long work)
    {
        long end = budget.TicksAfter(work);
        Schedule? known = best;
        while (budget.Ticks < end && !IsFinished && !budget.IsCancelled && (known is not null || best is null))
        {
            if (!isImproving) BeginChild();
            else if (!improver.Step()) EndChild();
        }
        if (isImproving) Note(improver.Best);
        return ReferenceEquals(best, known) ? null : ValuesOf(best!);
    }

    public void Adopt(long[] solution)
    {
        if (!(FinishIn(solution) >= best?.Finish)) best = adopted = ScheduleOf(solution);
    }

    private long FinishIn(long[] values) => problem.Cost is { Terms: [var term] } ? values[term.Variable] : 0;

    // The times of an absent alternative may differ from ours, so each task takes the mode that agrees most.
    private Schedule ScheduleOf(long[] values)
    {
        var (starts, chosen) = (new long[Arranged], new int[Arranged]);
        foreach (var (task, (variables, modes)) in project.Tasks.Index())
        {
            starts[task] = variables is [var first, ..] ? values[first] : FinishIn(values);
            budget.Charge((long)modes.Length * variables.Length);
            for (int mode = 0, most = 0; mode < modes.Length; mode++)
            {
                int agreeing = 0;
                for (int i = 0; i < variables.Length; i++) agreeing += modes[mode].ValueOf(i, starts[task]) == values[variables[i]] ? 1 : 0;
                if (agreeing > most) (chosen[task], most) = (mode, agreeing);
            }
        }
        return new(starts, chosen, Excess: 0, FinishIn(values));
    }

    private void BeginChild()
    {
        if (population.IsSpent)
        {
            budget.Spend(12L * population.Size * Arranged);
            population = new(2 * population.Size, random, budget);
        }
        bool isSample = adopted is null && !population.IsFull;
        if (isSample) crossover.Sample(isBlurred: nearest is not null);
        else if (adopted is not null) crossover.Copy(adopted);
        else
        {
            Schedule mother = population.Pick();
            crossover.Mix(mother, population.Pick(taken: mother));
        }
        improver.Begin(crossover.Keys, isSample ? null : crossover.Modes);
        (isImproving, adopted) = (true, null);
        if (best is null) Note(improver.Best);
    }

    private void EndChild()
    {
        isImproving = false;
        Note(improver.Best);
        population.Admit(improver.Best);
    }

    private void Note(Schedule schedule)
    {
        if (schedule.Beats(nearest)) nearest = schedule;
        if (schedule.Excess == 0 && schedule.Beats(best)) best = schedule;
    }

    // A variable that no task has is in no statement, or a guard of an order.
    private long[]? ValuesOf(Schedule schedule)
    {
        long[] values = Array.ConvertAll(problem.Domains, domain => domain.Min);
        foreach (var (task, (variables, all)) in project.Tasks.Index())
        {
            Mode mode = all[schedule.Modes[task]];
            for (int i = 0; i < variables.Length; i++) values[variables[i]] = mode.ValueOf(i, schedule.Starts[task]);
        }
        var postsolve = new Postsolve();
        postsolve.Guarded.AddRange(project.Orders);
        postsolve.Complete(values, problem.Domains);
        budget.Charge(4L * values.Length + 20L * project.Orders.Length);
        return Array.TrueForAll(project.Maxima, maximum => tabulator.Holds(maximum, values)) ? values : null;
    }
}
