using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>No two tasks run at the same time. No duration is negative, and a task of duration 0 may lie anywhere.</summary>
internal sealed class Disjunctive(List<(IntView Start, IntView Duration)> tasks) : CoreConstraint, IStated
{
    public override Stage Stage => Stage.Words;

    public bool CanBeStated => Cumulative.IsModest(tasks.Select(task => (task.Start, task.Duration, (IntView)1)), 1);

    public static void Post(Store store, IntView[] starts, IntView[] durations)
    {
        foreach (IntView duration in durations) store.Restrict(duration, 0, long.MaxValue, Rule.None);
        store.Post(new Disjunctive([.. starts.Zip(durations)]));
    }

    public override Cost Foresee(Store store) => ComparisonLiterals.EstimatePairs([.. tasks.Select(task => task.Start)]);

    public override void Watch(Store store)
    {
        foreach (var (_, duration) in tasks) Store.Watch(this, duration);
    }

    public override Outcome Simplify(Store store)
    {
        if (tasks.RemoveAll(static task => task.Duration.Max == 0) > 0)
            store.Log.Fired(Rule.CumulativeIdle, "drops tasks that use nothing");
        return tasks.Count <= 1 ? Outcome.Done : Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        store.Budget.ExpectConstraints(1.5 * tasks.Count * tasks.Count);
        Literal[] isIdle = [.. tasks.Select(task => store.AtMost(task.Duration, 0))];
        Literal Precedes(int i, int j) => store.EndsBy(tasks[i].Start, tasks[i].Duration, tasks[j].Start);
        for (int j = 0; j < tasks.Count; j++)
            for (int i = 0; i < j; i++) store.Post(Conjunction.Clause(isIdle[i], isIdle[j], Precedes(i, j), Precedes(j, i)));
        return Outcome.Done;
    }

    public void State(StatementSink sink) => sink.Add(new CumulativeStatement(
        [.. tasks.Select(task => new Activity(sink.AffineOf(task.Start), sink.AffineOf(task.Duration), Affine.Constant(1)))],
        Affine.Constant(1)));
}
