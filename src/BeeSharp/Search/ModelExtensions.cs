using BeeSharp.Search;

namespace BeeSharp;

/// <summary>
/// What can be done with a <see cref="Model"/>. Each may throw <see cref="LimitException"/> or <see cref="SolverException"/>.
/// </summary>
public static class ModelExtensions
{
    /// <summary>
    /// Finds a solution; the best one if the model has objectives. When cancelled or out of time, it returns what it has.
    /// </summary>
    /// <example>
    /// <code>
    /// SolveResult result = model.Solve(new() { TimeLimit = TimeSpan.FromSeconds(10), Gap = 0.01, Log = Console.Out });
    /// if (result.Solution is { } solution) Console.WriteLine(solution[x]);
    /// </code>
    /// </example>
    public static SolveResult Solve(this Model model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        using Deadline clock = options.StartClock(cancellation);
        return Driver.Once(NotNull(model), options, clock.Token);
    }

    /// <summary>Runs <see cref="Solve"/> on a thread of its own. When cancelled, the task completes with what it has.</summary>
    public static Task<SolveResult> SolveAsync(this Model model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        NotNull(model);
        return Driver.InBackground(() => model.Solve(options, cancellation));
    }

    /// <summary>Every solution once, lazily. Objectives are ignored.</summary>
    /// <example><code>foreach (Solution solution in model.Solutions().Take(10)) Console.WriteLine(solution[x]);</code></example>
    public static SolutionSet Solutions(this Model model, SolveOptions? options = null, CancellationToken cancellation = default) =>
        new(model, [.. NotNull(model).Variables], options ?? new(), cancellation);

    /// <summary>One solution for each combination of values that the chosen variables can take, lazily. Objectives are ignored.</summary>
    public static SolutionSet Solutions(this Model model, IEnumerable<IVariable> over, SolveOptions? options = null,
        CancellationToken cancellation = default)
    {
        IVariable[] variables = [.. over];
        foreach (IVariable variable in variables) NotNull(model).Own((Expr)variable, nameof(over));
        return new(NotNull(model), variables, options ?? new(), cancellation);
    }

    /// <summary>
    /// Good solutions that are not alike, lazily. Each is the best one that differs from every earlier one in at least so many of the
    /// expressions. The time limit applies to each, and they end when no further one is found.
    /// </summary>
    /// <example><code>Solution[] plans = [.. model.DiverseSolutions(room, distance: 5).Take(3)];</code></example>
    public static IEnumerable<Solution> DiverseSolutions(
        this Model model, IEnumerable<Expr> over, int distance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(distance, 1);
        IntExpr[] items = [.. over.Select(expr => NotNull(model).Own(expr, nameof(over)) as IntExpr ?? ((BoolExpr)expr).ToInt())];
        return Search();

        IEnumerable<Solution> Search()
        {
            using var solver = new Solver(model, options);
            for (List<BoolExpr> apart = []; solver.Solve(apart, cancellation).Solution is { } solution;)
            {
                yield return solution;
                apart.Add(Constraints.Count(items.Select(item => item != solution[item])) >= distance);
            }
        }
    }

    /// <summary>Turns the model into a CNF without solving it.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    /// <exception cref="LimitException">It is too large, or has a <c>GraphCanonical</c>, whose clauses only a search can find.</exception>
    public static CompiledModel Compile(this Model model, CompileOptions? options = null, CancellationToken cancellation = default) =>
        new(NotNull(model), (options ?? new()) with { IsForFile = true }, cancellation);

    /// <summary>For a model without a solution, finds a minimal set of its constraints that cannot hold together.</summary>
    /// <example><code>if (model.Solve().Status == SolveStatus.Unsatisfiable) Console.WriteLine(model.Explain());</code></example>
    public static Explanation Explain(this Model model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        using Deadline clock = options.StartClock(cancellation);
        return Explainer.Explain(NotNull(model), options, clock.Token);
    }

    private static Model NotNull(Model model) => model ?? throw new ArgumentNullException(nameof(model));
}
