using System.Collections.Concurrent;
using System.Diagnostics;
using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>Checks candidates with the evaluator, on any number of threads at once.</summary>
internal sealed class SolutionChecker(Model model, IReadOnlyList<Constraint>? subset, IReadOnlyList<BoolExpr> given)
{
    private const int TicksPerOperand = 8;

    // An evaluator is dear to lay out, so each is kept for the next check.
    private readonly ConcurrentStack<ModelChecker> idle = [];
    private long elapsed;

    /// <summary>Null before the first check.</summary>
    public TimeSpan? Time => elapsed == 0 ? null : Stopwatch.GetElapsedTime(0, elapsed);

    /// <summary>What is wrong with the values, or null if they are a solution; and the work of finding out.</summary>
    public (string? Fault, long Work) Check(long[] values, IEnumerable<BoolExpr> conditions, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        var budget = new Budget(long.MaxValue, cancellation);
        ModelChecker checker = idle.TryPop(out ModelChecker? known) ? known : new(model, subset, given);
        checker.OnWork = operands => budget.Charge(TicksPerOperand * operands);
        string? fault = checker.Fault(values, conditions);
        idle.Push(checker);
        Interlocked.Add(ref elapsed, Stopwatch.GetTimestamp() - started + 1);
        return (fault, budget.Work);
    }
}
