using BeeSharp.Compiler;
using BeeSharp.Modeling;
using BeeSharp.Search;

namespace BeeSharp.Tests.Planted;

internal sealed record Comparison(string Name, Action<Trial> Run);

/// <summary>What must agree on a planted model. The seeds take turns at these.</summary>
internal static class Comparisons
{
    private const int MostProjections = 60;

    public static IReadOnlyList<Comparison> All { get; } =
    [
        new("optima", CompareOptima),
        new("solutions", CompareSolutions),
        new("techniques", CompareTechniques),
        new("incremental", CompareIncremental),
        new("cases", CompareCases),
        new("explanation", CheckExplanation),
        new("repair", CompareRepair),
        new("twins", CompareTwins),
    ];

    /// <summary>It takes longer than the others, and has a campaign of its own.</summary>
    public static Comparison Certified { get; } = new("certificates", CheckCertificates);

    public static Comparison For(int seed) => All[seed % All.Count];

    /// <summary>
    /// Solves with and without each technique, and returns those that have really run: the search takes another course without them.
    /// On one thread, nothing else could change its course.
    /// </summary>
    public static List<Technique> TechniquesAtWork(Trial trial, IEnumerable<Technique> candidates)
    {
        (SolveResult Result, string Course) Run(Setup setup)
        {
            trial.Setup = setup;
            var steps = new List<string>();
            SolveOptions options = trial.Options(setup) with { OnProgress = progress => steps.Add($"{progress.Best} {progress.Bound}") };
            SolveResult result = trial.Solve(trial.Model, options);
            Statistics sizes = result.Statistics;
            return (result, string.Join(' ', [.. steps, .. sizes.Rules, sizes.Variables, sizes.Clauses, result.Solution]));
        }

        Setup whole = trial.Pick([Setup.Default, Setup.Clauses]);
        var (expected, course) = Run(whole);
        AssertNoWorseThanPlanted(trial.Planted, expected);
        trial.Known = expected.Solution;
        var atWork = new List<Technique>();
        foreach (Technique technique in candidates)
        {
            var (actual, otherCourse) = Run(whole.Without(technique));
            AssertSame(expected, actual);
            if (otherCourse != course) atWork.Add(technique);
        }
        return atWork;
    }

    private static void CompareOptima(Trial trial)
    {
        SolveResult expected = Reference(trial);

        // An optimal solution is audited to the end, and the planted one only until the search has beaten it.
        if (trial.Random.Next(2) == 0) trial.Known = expected.Solution;
        var bounds = new List<long>();
        void Note(SolveProgress progress) => bounds.AddRange(progress.Bound is { } bound ? [bound] : []);
        SolveResult actual = trial.Solve(trial.Model, trial.Options(trial.Setup) with { OnProgress = Note });
        AssertSame(expected, actual);
        if (trial.Model.Objectives is not [var objective]) return;
        long optimum = expected.ObjectiveValues[0];
        Assert.All(bounds, bound => Assert.True(objective.Maximize ? bound >= optimum : bound <= optimum, $"{bound} is past {optimum}"));
    }

    private static void CompareSolutions(Trial trial)
    {
        IVariable[] over = FewVariables(trial);
        List<string> expected = trial.Projections(over, trial.Options(Setup.Reference));
        Assert.Contains(Trial.Projection(over, trial.Planted.Solution), expected);
        Assert.Equal(expected, trial.Projections(over, trial.Options(trial.Setup)));
    }

    private static void CompareTechniques(Trial trial)
    {
        foreach (Technique technique in TechniquesAtWork(trial, trial.Sample(Coverage.Techniques, 4)))
            trial.Count($"technique {technique}");
    }

    // The model grows in three steps. After each, a solver that has seen the earlier ones answers under assumptions.
    private static void CompareIncremental(Trial trial)
    {
        const int Steps = 3;
        Model whole = trial.Model;
        var copy = new ModelCopy(trial.Planted);
        trial.Known = copy.Planted.Solution;
        using var solver = new Solver(copy.Model, trial.Options(trial.Setup));
        int objectivesStep = trial.Random.Next(1, Steps);
        for (int step = 0; step < Steps; step++)
        {
            Range part = (step * whole.Constraints.Count / Steps)..((step + 1) * whole.Constraints.Count / Steps);
            copy.WithConstraints(whole.Constraints.Take(part)).WithGroups(whole.Groups);
            if (step == objectivesStep) copy.WithObjectives(whole.Objectives);

            BoolExpr[] guesses = [.. trial.Sample(copy.Model.AllVariables, 4).Select(trial.Guess)];
            SolveResult actual = trial.Decided(copy.Model, solver.Solve(guesses));
            if (actual.Status == SolveStatus.Unsatisfiable) CheckFailedAssumptions(trial, copy.Model, guesses, actual.FailedAssumptions);
            else if (step == objectivesStep) AssertSame(Reference(trial, copy.Model, guesses), actual);
        }
        AssertSame(Reference(trial), trial.Decided(copy.Model, solver.Solve()));
    }

    private static void CheckFailedAssumptions(Trial trial, Model model, BoolExpr[] assumed, IReadOnlyList<BoolExpr> failed)
    {
        trial.Count("failed assumptions");
        Assert.All(failed, condition => Assert.Contains(assumed, each => ReferenceEquals(each, condition)));
        Assert.Equal(SolveStatus.Unsatisfiable, Reference(trial, model, failed).Status);
    }

    private static void CompareCases(Trial trial)
    {
        SolveResult expected = Reference(trial);
        SolveOptions options = trial.Options(trial.Setup);
        var splitter = new Splitter(trial.Model, options.Compile, default);
        IEnumerable<int> small = Enumerable.Range(0, trial.Model.Variables.Count).Where(i => trial.Model.Variables[i].Domain.Count <= 4);
        List<Case> cases = trial.Random.Next(3) == 0 ? splitter.Into(4) : splitter.On(trial.Sample(small, 1));
        Assert.Single(cases, each => each.Contains(trial.Planted.Solution));
        Case best = Assert.Single(cases, each => each.Contains(expected.Solution));
        AssertSame(expected, trial.Solve(trial.Model, options with { Given = best.ConditionsIn(trial.Model) }));

        // Some other case, which may well have no solution.
        if (trial.Sample(cases.Where(each => each != best), 1) is not [var other]) return;
        BoolExpr[] given = other.ConditionsIn(trial.Model);
        AssertSame(Reference(trial, trial.Model, given), trial.Solve(trial.Model, options with { Given = given }));
    }

    // The planted solution is the start, though a few more constraints have mostly spoiled it.
    private static void CompareRepair(Trial trial)
    {
        ModelCopy copy = new ModelCopy(trial.Planted).WithConstraints(trial.Model.Constraints).WithObjectives(trial.Model.Objectives);
        foreach (IVariable variable in trial.Sample(copy.Model.AllVariables, 2)) copy.Model.Require(trial.Guess(variable), default);
        SolveResult expected = Reference(trial, copy.Model, []);
        trial.Known = expected.Solution;
        AssertSame(expected, trial.Solve(copy.Model, trial.Options(trial.Setup) with { Start = trial.Planted.Solution }));
    }

    // Broken symmetries may exclude any one solution, so none is audited.
    private static void CompareTwins(Trial trial)
    {
        Model twins = Twins.Of(trial);
        (trial.Known, trial.Setup) = (null, trial.Pick([Setup.SymmetryFirst, Setup.SymmetryFirst, Setup.Shuffled]));
        SolveResult actual = trial.Solve(twins, trial.Options(trial.Setup));
        AssertSame(Reference(trial, twins, []), actual);
    }

    // The optimum, the solutions over a few variables, or the refutation of a spoiled model.
    private static void CheckCertificates(Trial trial)
    {
        using var rig = new CertifiedRig();
        if (trial.MayCreep) trial.Setup = Setup.Default;
        SolveOptions options = trial.Options(trial.Setup);
        options = options with { Compile = options.Compile with { KnownSolution = null } };
        try
        {
            if (trial.Model.Objectives.Count > 0 && trial.Random.Next(3) > 0)
            {
                AssertSame(Reference(trial), trial.Decided(trial.Model, rig.Certify(trial.Model, options, out _)));
                trial.Count("certified optima");
            }
            else if (trial.Random.Next(2) == 0 && Spoiled(trial) is { } spoiled)
            {
                Assert.Equal(SolveStatus.Unsatisfiable, trial.Decided(spoiled.Model, rig.Certify(spoiled.Model, options, out _)).Status);
                trial.Count("certified refutations");
            }
            else
            {
                var (over, folder) = (FewVariables(trial), rig.NewFolder());
                trial.Model.CertifySolutions(folder, over, options);
                Assert.Equal(trial.Projections(over, trial.Options(Setup.Reference)).Count, trial.Model.Verify(folder).SolutionCount);
                trial.Count("certified enumerations");
            }
        }
        catch (LimitException limit) when (!trial.Planted.IsNarrow)
        {
            trial.Count($"no certificate: {limit.Message}");
        }
        catch (OperationCanceledException)
        {
            throw new UndecidedException("a certified enumeration");
        }
    }

    private static void CheckExplanation(Trial trial)
    {
        if (Spoiled(trial) is not { } spoiled) return;
        trial.Known = spoiled.Solution;
        Explanation explanation = spoiled.Model.Explain(trial.Options(trial.Setup));
        Assert.NotEqual(SolveStatus.Satisfiable, explanation.Status);
        if (!explanation.IsMinimal) throw new UndecidedException("an explanation");
        trial.Count("explanations");

        SolveStatus Status(IEnumerable<Constraint> constraints) =>
            Reference(trial, new ModelCopy(spoiled).WithConstraints(constraints).Model, []).Status;
        string blamed = string.Join("; ", explanation.Constraints);
        Assert.True(Status(explanation.Constraints) == SolveStatus.Unsatisfiable, $"these can hold together: {blamed}");
        foreach (Constraint member in explanation.Constraints)
            Assert.True(Status(explanation.Constraints.Except([member])) == SolveStatus.Satisfiable, $"{member} is idle in: {blamed}");
    }

    // The model with guesses as further constraints, so many that no solution is left. Null if they fail to spoil it.
    private static PlantedModel Spoiled(Trial trial)
    {
        ModelCopy copy = new ModelCopy(trial.Planted).WithConstraints(trial.Model.Constraints).WithGroups(trial.Model.Groups);
        foreach (IVariable[] variables in trial.Sample(copy.Model.AllVariables, 24).Chunk(8))
        {
            foreach (IVariable variable in variables) copy.Model.Require(trial.Guess(variable), default);
            if (Reference(trial, copy.Model, []).Status == SolveStatus.Unsatisfiable) return copy.Planted;
        }
        return null;
    }

    private static IVariable[] FewVariables(Trial trial)
    {
        var chosen = new List<IVariable>();
        long combinations = 1;
        foreach (IVariable variable in trial.Sample(trial.Model.AllVariables, 12))
        {
            if (variable.Domain.Count > MostProjections / combinations) continue;
            chosen.Add(variable);
            combinations *= variable.Domain.Count;
        }
        return [.. chosen];
    }

    private static SolveResult Reference(Trial trial)
    {
        SolveResult result = Reference(trial, trial.Model, []);
        AssertNoWorseThanPlanted(trial.Planted, result);
        return result;
    }

    private static SolveResult Reference(Trial trial, Model model, IReadOnlyList<BoolExpr> given) =>
        trial.Solve(model, trial.Options(Setup.Reference) with { Given = given });

    private static void AssertNoWorseThanPlanted(PlantedModel planted, SolveResult result)
    {
        long[] Costs(Solution solution) =>
            [.. planted.Model.Objectives.Select(goal => goal.Maximize ? -solution[goal.Value] : solution[goal.Value])];
        Assert.NotEqual(SolveStatus.Unsatisfiable, result.Status);
        Assert.True(Costs(result.Solution).SequenceCompareTo(Costs(planted.Solution)) <= 0, "the planted solution beats the optimum");
    }

    private static void AssertSame(SolveResult expected, SolveResult actual)
    {
        Assert.Equal(expected.Status, actual.Status);
        Assert.Equal(expected.ObjectiveValues, actual.ObjectiveValues);
    }
}
