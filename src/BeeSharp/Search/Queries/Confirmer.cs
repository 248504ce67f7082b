using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Proves a verdict a second time. Each verdict says that no solution of some kind exists: none at all, no better one, no further one.
/// So one question settles it, and that is put to another SAT solver, on a formula that no simplification and no tactic has touched.
/// </summary>
/// <param name="model">What the verdict is about.</param>
/// <param name="options">Those of the first search.</param>
/// <param name="backend">The second solver.</param>
internal sealed class Confirmer(Model model, SolveOptions options, SatBackend backend)
{
    private static readonly SatBackend[] StrongestFirst = [SatBackend.CaDiCaL, SatBackend.CryptoMiniSat, SatBackend.Managed];

    public Confirmer(Model model, SolveOptions options, string firstSolver) : this(model, options, OtherThan(firstSolver, StrongestFirst))
    {
    }

    /// <summary>What is known until the second proof has ended.</summary>
    public Confirmation Pending => new(ConfirmationStatus.OutOfTime, backend.ToString());

    /// <summary>Where only the managed solver loads, it runs again: on another formula, that still checks the compiler.</summary>
    public static SatBackend OtherThan(string firstSolver, IEnumerable<SatBackend> candidates) =>
        candidates.FirstOrDefault(other => !firstSolver.Contains(other.ToString(), StringComparison.OrdinalIgnoreCase) && Loads(other))
        ?? SatBackend.Managed;

    /// <summary>The result, with its verdict confirmed if the options ask for that.</summary>
    /// <exception cref="ContradictedException">The verdict is false.</exception>
    public static SolveResult Confirmed(SolveResult result, Model model, SolveOptions options, Call call, CancellationToken cancellation)
    {
        if (!options.Confirm || result.Status is not (SolveStatus.Optimal or SolveStatus.Unsatisfiable)) return result;
        var confirmer = new Confirmer(model, options, result.SolverName);
        result.Confirmation = confirmer.Verdict(result, call, cancellation).UnlessContradicted();
        return result;
    }

    /// <summary>Confirms an optimum, or that the failed assumptions alone leave no solution.</summary>
    public Confirmation Verdict(SolveResult result, Call call, CancellationToken cancellation)
    {
        var (objectives, assumed) = call;
        IEnumerable<BoolExpr> haveValues = Driver.HaveValues(objectives);
        return result.Status == SolveStatus.Optimal
            ? Refute([.. haveValues, .. assumed, Beats(objectives, result.ObjectiveValues)], cancellation)
            : Refute([.. haveValues, .. result.FailedAssumptions], cancellation);
    }

    /// <summary>Confirms that every solution agrees with one of those found on the variables <paramref name="over"/>.</summary>
    public Confirmation Enumeration(IReadOnlyList<IVariable> over, IEnumerable<Solution> found, CancellationToken cancellation)
    {
        // Solutions share most of their values, and one expression is compiled once.
        var differences = new Dictionary<(IVariable, long), BoolExpr>();
        BoolExpr Differs(IVariable variable, long value)
        {
            if (variable is BoolVar flag) return value == 1 ? !flag : flag;
            if (!differences.ContainsKey((variable, value))) differences[(variable, value)] = (IntVar)variable != value;
            return differences[(variable, value)];
        }

        return Refute([.. found.Select(solution => Constraints.Any(over.Select(x => Differs(x, solution.ValueOf(x)))))], cancellation);
    }

    private static bool Loads(SatBackend candidate)
    {
        try
        {
            candidate.Create(new()).Dispose();
            return true;
        }
        catch (SolverException)
        {
            return false;
        }
    }

    /// <summary>The first objective that differs from its value is better.</summary>
    private static BoolExpr Beats(IReadOnlyList<Objective> objectives, IReadOnlyList<long> values)
    {
        BoolExpr beats = false;
        for (int i = values.Count - 1; i >= 0; i--)
        {
            IntExpr value = objectives[i].Value;
            BoolExpr isBetter = objectives[i].Maximize ? value > values[i] : value < values[i];
            beats = i == values.Count - 1 ? isBetter : isBetter | (value == values[i] & beats);
        }
        return beats;
    }

    private Confirmation Refute(IReadOnlyList<BoolExpr> conditions, CancellationToken cancellation)
    {
        var plain = new SolveOptions
        {
            Backend = backend,
            Engine = SolveEngine.Sat,
            Seed = unchecked(options.Seed + 1),
            Compile = new() { Simplify = false, MemoryLimit = options.Compile.MemoryLimit },
            Given = [.. options.Given, .. conditions],
        };
        SolutionSet solutions = model.Solutions(over: [], plain, cancellation);
        try
        {
            if (solutions.FirstOrDefault() is { } solution) return new(ConfirmationStatus.Contradicted, backend.ToString(), solution);
            return solutions.IsComplete ? new(ConfirmationStatus.Confirmed, backend.ToString()) : Pending;
        }
        catch (Exception error) when (error is LimitException or OutOfMemoryException)
        {
            return new(ConfirmationStatus.TooLarge, backend.ToString());
        }
    }
}
