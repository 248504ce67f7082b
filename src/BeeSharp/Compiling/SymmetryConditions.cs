using BeeSharp.Dominance;
using BeeSharp.Statements;

namespace BeeSharp.Compiling;

/// <summary>Breaks symmetries outside a search, for a formula that is written to a file.</summary>
internal static class SymmetryConditions
{
    // In the scheduler's units, so about two seconds.
    private const long MostWork = 2_000_000;

    /// <summary>Conditions that leave a solution if the model has one. Its objectives play no part.</summary>
    public static List<BoolExpr> Of(Model model, CompileOptions options, CancellationToken cancellation)
    {
        var compilation = Compilation.For(model, model.Constraints, options with { Trace = null, Integers = default }, optimizes: false);
        compilation.Store.Budget.Cancellation = cancellation;
        var restatement = new Restatement(compilation);
        if (!compilation.Attempt(() => compilation.Add(model.Constraints, [])) || !compilation.Attempt(restatement.Flush)) return [];

        Problem problem = restatement.Snapshot([], cost: null, []);
        var breaker = new SymmetryBreaker(problem, new(model, problem), cancellation);
        long until = breaker.Work + MostWork;
        return [.. breaker.Conditions().TakeWhile(_ => breaker.Work < until && !cancellation.IsCancellationRequested).OfType<BoolExpr>()];
    }
}
