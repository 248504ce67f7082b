using BeeSharp.Compiling;

namespace BeeSharp.Solving;

/// <summary>
/// Decides when to give up a session and compile the model anew under the best bound. That loses what the solver has learnt, and pays only
/// where the bound shrinks the domains so much that a large or binary formula becomes a small unary one, as a makespan does to start times.
/// </summary>
internal sealed class FreshStart(Model model, SolveOptions options, Incumbent incumbent)
{
    private const long LargeFormula = 200_000;

    private long gapAtLastTurn = long.MaxValue, gapAtLastLook = long.MaxValue;
    private double valuesAtLastStart;

    /// <summary>That the objective beats the best solution as of the last start; null for the first session.</summary>
    public BoolExpr? Bound { get; private set; }

    public SolveOptions Options => With(Bound);

    /// <summary>Called between turns, with the distance from the best cost to the least conceivable one.</summary>
    public bool IsDue(Session session, long gap)
    {
        // While solutions still come fast, the next bound is worth waiting for.
        bool hasSlowed = gap > gapAtLastTurn / 2;
        gapAtLastTurn = gap;
        if (!hasSlowed || gap > gapAtLastLook / 2) return false;
        gapAtLastLook = gap;
        bool hasBinary = session.Compilation.Views.Any(x => x.Root.Binary is not null);
        if (!hasBinary && session.Compilation.Statistics.Clauses < LargeFormula) return false;

        BoolExpr better = incumbent.BeatsBest();
        if (valuesAtLastStart == 0) valuesAtLastStart = Values(null, session.Cancellation);
        double values = Values(better, session.Cancellation);
        if (values > valuesAtLastStart / 2) return false;
        (Bound, valuesAtLastStart) = (better, values);
        return true;
    }

    private SolveOptions With(BoolExpr? bound) => bound is null ? options : options with { Given = [.. options.Given, bound] };

    private double Values(BoolExpr? bound, CancellationToken cancellation) =>
        Lookahead.Domains(model, With(bound).Given, options.Compile, cancellation)?.Sum(domain => (double)domain.Count) ?? 1;
}
