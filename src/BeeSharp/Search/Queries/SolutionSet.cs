using System.Collections;
using BeeSharp.Search;

namespace BeeSharp;

/// <summary>
/// The solutions of a model, found as they are asked for. Each enumeration is a new search, which the properties describe.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "It is lazy, and no collection.")]
public sealed class SolutionSet : IEnumerable<Solution>
{
    private readonly Model model;
    private readonly IVariable[] over;
    private readonly SolveOptions options;
    private readonly CancellationToken cancellation;
    private Func<Statistics> statistics = () => new(0, 0, [], new Dictionary<string, long>());

    internal SolutionSet(Model model, IVariable[] over, SolveOptions options, CancellationToken cancellation) =>
        (this.model, this.over, this.options, this.cancellation) = (model, over, options, cancellation);

    /// <summary>Whether it is proved that there are no more. False if the enumeration was left, cancelled or out of time.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The outcome of <see cref="SolveOptions.Confirm"/>; null if that is off or the enumeration is not complete.</summary>
    public Confirmation? Confirmation { get; private set; }

    /// <summary>The SAT solver that ran; empty before the first enumeration.</summary>
    public string SolverName { get; private set; } = "";

    /// <summary>Sizes and times so far.</summary>
    public Statistics Statistics => statistics();

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The model grew during the enumeration.</exception>
    public IEnumerator<Solution> GetEnumerator()
    {
        (IsComplete, Confirmation) = (false, null);
        using Deadline clock = options.StartClock(cancellation);
        using var pool = new SessionPool(model, options with { Threads = 1, OnSolution = null });
        var incumbent = new Incumbent([], pool.Options);
        var query = new Query(model, pool.Options) { Projection = over, IsEnumeration = true };
        using var exchange = new Exchange(query, incumbent, pool.Checker, clock.Token);
        (SolverName, statistics) = (pool.SolverName, () => pool.Statistics);
        var size = (model.AllVariables.Count, model.Constraints.Count);
        VerdictAudit? audit = VerdictAudit.Of(model, options, [], []);

        incumbent.Report(SolvePhase.Compiling);
        var scheduler = new Scheduler(exchange, pool);
        List<Solution> found = [];
        for (scheduler.Run(); exchange.HasSolution; scheduler.Run())
        {
            Solution solution = exchange.TakeSolution();
            audit?.Enumerated(solution, over);
            if (options.Confirm) found.Add(solution);
            yield return solution;
            if (size != (model.AllVariables.Count, model.Constraints.Count))
                throw new InvalidOperationException("The model grew during the enumeration.");
        }
        if (!exchange.IsExhausted) yield break;
        audit?.EnumeratedAll();
        if (options.Confirm)
            Confirmation = new Confirmer(model, options, SolverName).Enumeration(over, found, clock.Token).UnlessContradicted();
        IsComplete = true;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
