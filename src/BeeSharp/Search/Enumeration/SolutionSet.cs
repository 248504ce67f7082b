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
    private Func<(string SolverName, Statistics Statistics)> latest = () => ("", new(0, 0, [], new Dictionary<string, long>()));

    internal SolutionSet(Model model, IVariable[] over, SolveOptions options, CancellationToken cancellation) =>
        (this.model, this.over, this.options, this.cancellation) = (model, over, options, cancellation);

    /// <summary>Whether it is proved that there are no more. False if the enumeration was left, cancelled or out of time.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The outcome of <see cref="SolveOptions.Confirm"/>; null if that is off or the enumeration is not complete.</summary>
    public Confirmation? Confirmation { get; private set; }

    /// <summary>The SAT solver that ran; empty before the first enumeration.</summary>
    public string SolverName => latest().SolverName;

    /// <summary>Sizes and times so far.</summary>
    public Statistics Statistics => latest().Statistics;

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The model grew during the enumeration.</exception>
    public IEnumerator<Solution> GetEnumerator()
    {
        using EnumerationRun run = Begin();
        var size = (model.AllVariables.Count, model.Constraints.Count);
        VerdictAudit? audit = VerdictAudit.Of(model, options, [], []);
        List<Solution> found = [];
        foreach (Solution solution in run.Solutions())
        {
            audit?.Enumerated(solution, over);
            if (options.Confirm) found.Add(solution);
            yield return solution;
            if (size != (model.AllVariables.Count, model.Constraints.Count))
                throw new InvalidOperationException("The model grew during the enumeration.");
        }
        if (!run.IsComplete) yield break;
        audit?.EnumeratedAll();
        if (options.Confirm)
            Confirmation = new Confirmer(model, options, SolverName).Enumeration(over, found, run.Cancellation).UnlessContradicted();
        IsComplete = true;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Counts the solutions without building them, which is far faster. <see cref="IsComplete"/> tells if that is all.</summary>
    /// <remarks>Only a sample of them is checked, unless <see cref="SolveOptions.Confirm"/> is on.</remarks>
    public long LongCount()
    {
        if (options.Confirm || options.Compile.KnownSolution is not null) return Enumerable.LongCount(this);
        using EnumerationRun run = Begin();
        long count = run.Count();
        IsComplete = run.IsComplete;
        return count;
    }

    /// <inheritdoc cref="LongCount"/>
    /// <exception cref="OverflowException">There are more than an int can hold.</exception>
    public int Count() => (int)LongCount();

    private EnumerationRun Begin()
    {
        (IsComplete, Confirmation) = (false, null);
        var run = new EnumerationRun(model, over, options, cancellation);
        latest = () => (run.SolverName, run.Statistics);
        return run;
    }
}
