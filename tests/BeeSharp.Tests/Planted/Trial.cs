using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

/// <summary>A search of a planted model reached its time limit, so the comparison says nothing.</summary>
internal sealed class UndecidedException(string message) : Exception(message);

/// <summary>One comparison on one planted model: its random choices, and its searches, each of which must end with an answer.</summary>
internal sealed class Trial
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private const long CreepingMemory = 256 << 20;

    private readonly int seed;
    private readonly Coverage coverage;

    public Trial(PlantedModel planted, int seed, Coverage coverage)
    {
        (Planted, this.seed, this.coverage) = (planted, seed, coverage);
        (Random, Known) = (new(~seed), planted.Solution);
        Setup setup = Pick(Setup.All);
        Setup = setup.NeedsNarrowDomains && !planted.IsNarrow ? Setup.Default : setup;
    }

    public PlantedModel Planted { get; }

    public Model Model => Planted.Model;

    public Random Random { get; }

    /// <summary>The one that is on trial.</summary>
    public Setup Setup { get; set; }

    /// <summary>The solution to audit: the planted one, until a comparison has a better one or works on a copy of the model.</summary>
    public Solution Known { get; set; }

    /// <summary>Whether the propagating engine is alone with wide domains, across which its bounds can move in tiny steps.</summary>
    public bool MayCreep => Setup.Options.Engine == SolveEngine.Propagation && !Planted.IsNarrow;

    public T Pick<T>(IReadOnlyList<T> items) => items[Random.Next(items.Count)];

    public T[] Sample<T>(IEnumerable<T> items, int most)
    {
        T[] shuffled = [.. items];
        Random.Shuffle(shuffled);
        return [.. shuffled.Take(most)];
    }

    /// <summary>A random condition on the variable, which the planted solution need not meet.</summary>
    public BoolExpr Guess(IVariable variable)
    {
        long value = Random.NextInt64(variable.Domain.Min, variable.Domain.Max + 1);
        return Random.Next(3) switch
        {
            0 => Conditions.Within(variable, variable.Domain.Min, value),
            1 => Conditions.Within(variable, value, variable.Domain.Max),
            _ => Conditions.Within(variable, value, value),
        };
    }

    public void Count(string what) => coverage.Count(what);

    /// <summary>The setup's options. They audit <see cref="Known"/>, except for the reference, which stays as plain as can be.</summary>
    public SolveOptions Options(Setup setup)
    {
        coverage.Count($"setup {setup.Name}");
        CompileOptions compile = setup.Options.Compile with { KnownSolution = setup == Setup.Reference ? null : Known };
        if (MayCreep && setup.Options.Engine == SolveEngine.Propagation) compile = compile with { MemoryLimit = CreepingMemory };
        return setup.Options with { Seed = seed, TimeLimit = Patience, Compile = compile };
    }

    public SolveResult Solve(Model model, SolveOptions options) => Decided(model, model.Solve(options));

    public SolveResult Decided(Model model, SolveResult result)
    {
        coverage.Count(result.Statistics);
        SolveStatus settled = model.Objectives.Count > 0 ? SolveStatus.Optimal : SolveStatus.Satisfiable;
        return result.Status == settled || result.Status == SolveStatus.Unsatisfiable ? result : throw new UndecidedException("a search");
    }

    /// <summary>The combinations of values that the variables take in solutions, sorted.</summary>
    public List<string> Projections(IVariable[] over, SolveOptions options)
    {
        SolutionSet solutions = Model.Solutions(over, options);
        List<string> found = [.. solutions.Select(solution => Projection(over, solution)).Order(StringComparer.Ordinal)];
        coverage.Count(solutions.Statistics);
        return solutions.IsComplete ? found : throw new UndecidedException("an enumeration");
    }

    public static string Projection(IVariable[] over, Solution solution) =>
        string.Join(' ', over.Select(variable => $"{variable.Name}={solution.ValueOf(variable)}"));
}
