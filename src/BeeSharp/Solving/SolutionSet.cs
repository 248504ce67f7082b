using System.Collections;
using BeeSharp.Compiling;
using BeeSharp.Sat;
using BeeSharp.Solving;
using BeeSharp.Storage;

namespace BeeSharp;

/// <summary>The solutions of a model, found as they are asked for. Each enumeration is a new search, which the properties describe.</summary>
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
        using CancellationTokenSource clock = options.StartClock(cancellation);
        using var session = new Session(model, options) { Cancellation = clock.Token };
        var progress = new Incumbent([], options);
        (SolverName, statistics) = (session.SolverName, () => session.Compilation.Statistics);
        var size = (model.AllVariables.Count, model.Constraints.Count);
        VerdictAudit? audit = VerdictAudit.Of(model, options, [], []);

        progress.Report(SolvePhase.Compiling);
        if (Compile(session) is not { } views) yield break;
        progress.Report(SolvePhase.Searching);
        List<Solution> found = [];
        SatStatus status;
        while ((status = session.Search([])) == SatStatus.Satisfiable)
        {
            Solution solution = session.Solution();
            audit?.Enumerated(solution, over);
            if (options.Confirm) found.Add(solution);
            yield return solution;
            if (size != (model.AllVariables.Count, model.Constraints.Count))
                throw new InvalidOperationException("The model grew during the enumeration.");
            session.AddClause([.. views.SelectMany((x, i) => Readout.Spelling(session.Store, x, solution.ValueOf(over[i])))
                .Select(bit => !bit)]);
        }
        if (status == SatStatus.Unsatisfiable) audit?.EnumeratedAll();
        if (options.Confirm && status == SatStatus.Unsatisfiable)
            Confirmation = new Confirmer(model, options, SolverName).Enumeration(over, found, clock.Token).UnlessContradicted();
        IsComplete = status == SatStatus.Unsatisfiable;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private List<IntView>? Compile(Session session)
    {
        try
        {
            var views = new List<IntView>();
            session.CatchUp();
            session.Compilation.Attempt(() => views.AddRange(over.Select(session.Compilation.Expose)));
            if (session.Flush()) session.Prefer(session.BitsFor(model.Hints));
            return views;
        }
        catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
