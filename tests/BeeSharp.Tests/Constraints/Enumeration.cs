using BeeSharp.Modeling;

namespace BeeSharp.Tests;

/// <summary>Solution sets by trying every assignment, and their comparison with the compiler's.</summary>
internal static class Enumeration
{
    /// <summary>Between them, every value of every option, with simplification on and off.</summary>
    public static readonly CompileOptions[] Settings =
    [
        .. from simplify in new[] { true, false }
           from options in new CompileOptions[]
           {
               new(),
               new() { Integers = IntegerEncoding.Binary },
               new() { Integers = IntegerEncoding.Unary, Sums = SumEncoding.Merger, AtMostOne = AtMostOneEncoding.Product },
               new() { Sums = SumEncoding.Adder, AtMostOne = AtMostOneEncoding.Pairwise, AllDifferent = AllDifferentEncoding.Order },
           }
           select options with { Simplify = simplify },
    ];

    /// <summary>The values of all variables, hidden ones too.</summary>
    public static List<long[]> ByBruteForce(Model model, IReadOnlyList<Constraint>? subset = null)
    {
        IEnumerable<long[]> assignments = [[]];
        foreach (IVariable variable in model.AllVariables)
            assignments = assignments.SelectMany(_ => variable.Domain.Values, long[] (start, value) => [.. start, value]);
        var checker = new ModelChecker(model, subset);
        return [.. assignments.Where(values => checker.Broken(values).Count == 0)];
    }

    /// <summary>Lays the expression out once, which a <see cref="Solution"/> does at each use. A Boolean is 0 or 1.</summary>
    public static Func<long[], long> ValueOf(Expr expr)
    {
        var evaluator = new Evaluator();
        int slot = evaluator.Add(expr);
        return values =>
        {
            evaluator.Run(values);
            return (long)evaluator[slot].Value;
        };
    }

    public static Func<long[], bool> Meets(IEnumerable<BoolExpr> conditions)
    {
        Func<long[], long> valueOf = ValueOf(Constraints.All(conditions));
        return values => valueOf(values) == 1;
    }

    /// <summary>By brute force. Null if there is no solution.</summary>
    public static long? Least(Model model, IntExpr cost) => ByBruteForce(model).Select(ValueOf(cost)).Min(value => (long?)value);

    public static string Printed(Model model, long[] values) =>
        string.Join(' ', model.Variables.Select(variable => values[variable.Declaration.Index]));

    public static void AssertSameSolutions(Model model, IEnumerable<CompileOptions> settings, string what)
    {
        List<string> expected = [.. ByBruteForce(model).Select(values => Printed(model, values)).Distinct().Order(StringComparer.Ordinal)];
        foreach (SolveOptions options in settings.SelectMany(OnEachEngine))
        {
            Explained(model, $"{what}, {options.Engine}, {options.Compile}", () =>
            {
                SolutionSet solutions = model.Solutions(options);
                Assert.Equal(expected, solutions.Select(solution => Printed(model, solution.Values)).Order(StringComparer.Ordinal));
                Assert.True(solutions.IsComplete);
            });
        }
    }

    /// <summary>The propagating engine is left out of the settings that only choose among clauses.</summary>
    public static IEnumerable<SolveOptions> OnEachEngine(CompileOptions options)
    {
        yield return new() { Compile = options, Engine = SolveEngine.Sat };
        if (options.Sums == SumEncoding.Hybrid) yield return new() { Compile = options, Engine = SolveEngine.Propagation };
    }

    /// <summary>Runs a check, and adds the model to its failure.</summary>
    public static void Explained(Model model, string what, Action check)
    {
        try
        {
            check();
        }
        catch (Exception error)
        {
            var variables = model.AllVariables.Select(v => $"{v.Name}{(v.Declaration.IsHidden ? " hidden" : "")} {v.Domain}");
            string conditions = string.Join('\n', model.Constraints.Select(c => c.Condition));
            Assert.Fail($"{what}\n{string.Join("; ", variables)}\n{conditions}\n{error}");
        }
    }

    /// <summary>Seeds for a property test. BEESHARP_FUZZ=n makes a run n times as long.</summary>
    public static IEnumerable<int> Seeds(int count) =>
        Enumerable.Range(0, count * (int.TryParse(Environment.GetEnvironmentVariable("BEESHARP_FUZZ"), out int times) ? times : 1));
}
