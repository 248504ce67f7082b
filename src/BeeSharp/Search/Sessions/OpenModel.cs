using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>What one search asks, in the terms of one compilation.</summary>
/// <param name="Exchange">Who asks.</param>
/// <param name="Assumptions">One for each of its conditions.</param>
/// <param name="Cost">What it minimises; null if nothing, or if the model is refuted.</param>
internal sealed record Question(IExchange Exchange, List<Literal> Assumptions, CostFunction? Cost);

/// <summary>A model that is lowered as it grows, and is not yet bound to an engine.</summary>
/// <param name="model">What to solve.</param>
/// <param name="options">How.</param>
/// <param name="subset">Only these constraints, if not null.</param>
internal sealed class OpenModel(Model model, SolveOptions options, IReadOnlyList<Constraint>? subset = null)
{
    // Compiling takes about a unit of work for this much of the memory that it estimates, beside what it charges.
    private const int BytesPerUnit = 80;

    private readonly HashSet<Objective> counted = new(ReferenceEqualityComparer.Instance);
    private int constraintsSeen = -1;
    private Question? question;

    public Compilation Compilation { get; } = Compilation.For(model, subset ?? model.Constraints,
        options.Compile with { NativeXor = options.Backend.SupportsXor, IsForFile = options.ProofPath is not null }, optimizes: true);

    public SolveOptions Options => options;

    /// <summary>All its compiling so far, in the scheduler's units.</summary>
    public long Work => Compilation.Store.Budget.Used / BytesPerUnit + Compilation.Store.Budget.Work;

    /// <summary>Lowers what the model has gained since the last call.</summary>
    public void CatchUp(Query? query = null) => Compilation.Attempt(() =>
    {
        IReadOnlyList<Constraint> constraints = subset ?? model.Constraints;
        foreach (Objective objective in model.Objectives.Concat(query?.Objectives ?? []).Where(counted.Add))
            Compilation.Lowering.Count(objective.Value);
        Compilation.Add([.. constraints.Skip(constraintsSeen)], constraintsSeen < 0 ? options.Given : []);
        constraintsSeen = constraints.Count;
        foreach (var (variable, _) in (query?.Hints ?? []).Where(hint => !Compilation.Definitions.Defines(hint.Variable)))
            Compilation.Expose(variable);
    });

    /// <summary>A literal that implies the condition.</summary>
    public Literal Assumable(BoolExpr condition)
    {
        Literal literal = Literal.False;
        Compilation.Attempt(() =>
        {
            Compilation.Lowering.Count(condition);
            literal = Compilation.Lowering.LiteralOf(condition, Direction.Positive);
            Compilation.Lowering.Finish();
        });
        return literal;
    }

    /// <summary>Lowers the search's conditions and objective, unless that is done.</summary>
    public Question Pose(IExchange exchange)
    {
        if (question?.Exchange == exchange) return question;
        Compilation.Store.Budget.Cancellation = exchange.Cancellation;
        CatchUp(exchange.Query);
        List<Literal> assumptions = [.. exchange.Query.Conditions.Select(Assumable)];
        CostFunction? cost = null;
        if (exchange.Query.Objective is { } objective) Compilation.Attempt(() => cost = new(Compilation, objective));
        return question = new(exchange, assumptions, cost);
    }
}
