using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

public class BruteForceTests
{
    public static TheoryData<string> Kinds => [.. RandomModel.Kinds.Keys];

    [Theory, MemberData(nameof(Kinds))]
    public void One_constraint_has_the_right_solutions_under_every_option(string kind)
    {
        foreach (int seed in Enumeration.Seeds(8))
        {
            var random = new RandomModel(seed);
            random.AddInSomeContext(RandomModel.Kinds[kind](random));
            Enumeration.AssertSameSolutions(random.Model, Enumeration.Settings, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(0, true)]
    [InlineData(1, true)]
    public void Mixed_constraints_have_the_right_solutions(int nesting, bool hides)
    {
        foreach (int seed in Enumeration.Seeds(nesting == 0 ? 120 : 50))
        {
            var random = new RandomModel(seed) { Nesting = nesting, Hides = hides };
            for (int count = random.Next(2, 3); count > 0; count--) random.AddInSomeContext(random.AnyConstraint());
            if (seed % 4 == 0) random.Model.Group(random.Model.Constraints);
            CompileOptions other = Enumeration.Settings[seed % Enumeration.Settings.Length];
            Enumeration.AssertSameSolutions(random.Model, [new(), other], $"seed {seed}");
        }
    }

    [Fact]
    public void Hidden_variables_that_name_expressions_keep_their_meaning()
    {
        foreach (int seed in Enumeration.Seeds(300))
        {
            var random = new RandomModel(seed) { Hides = true };
            Model model = random.Model;
            BoolVar p = model.DeclareBool("p", hidden: true, default), q = model.DeclareBool("q", hidden: true, default);
            IntVar n = model.DeclareInt("n", Domain.Range(random.Next(-1, 1), 3), hidden: true, default);
            model.Add(p == (seed % 5 == 0 ? random.AnyConstraint() | q : random.AnyConstraint()));
            model.Add(!q == (seed % 3 == 0 ? p & random.Bool() : n <= random.Int()));
            model.Add(n == (seed % 2 == 0 ? p.ToInt() + random.Int() : Constraints.Abs(random.Int())));
            model.Add(random.Next(0, 2) switch { 0 => p | q, 1 => p.ToInt() - 2 * q.ToInt() + n <= 1, _ => q ^ random.Bool() });
            Enumeration.AssertSameSolutions(model, [new()], $"seed {seed}");
        }
    }

    // Gates are shared by their inputs, and equalities change those inputs in every order.
    [Fact]
    public void Gates_on_nearly_the_same_inputs_keep_their_meanings_as_literals_merge()
    {
        foreach (int seed in Enumeration.Seeds(400))
        {
            var (model, random) = (new Model(), new Random(seed));
            BoolVar[] b = model.NewBools("b", 7);
            BoolExpr Gate(params BoolExpr[] inputs) => seed % 4 == 0 ? Constraints.All(inputs) : Constraints.Xor(inputs);
            BoolExpr Signed(BoolExpr literal) => random.Next(4) == 0 ? !literal : literal;
            BoolExpr[] conditions =
            [
                b[5] == Gate(b[..4]), b[6] == Gate(b[0], b[1], b[2], b[4]),
                b[3] == Signed(b[4]), b[random.Next(5, 7)] == Signed(b[random.Next(7)]),
            ];
            random.Shuffle(conditions);
            foreach (BoolExpr condition in conditions) model.Add(condition);
            Enumeration.AssertSameSolutions(model, [new()], $"seed {seed}");
        }
    }

    [Fact]
    public void Each_technique_can_be_switched_off()
    {
        Technique[] techniques = Enum.GetValues<Technique>();
        foreach (int seed in Enumeration.Seeds(200))
        {
            var random = new RandomModel(seed) { Hides = true };
            for (int count = 0; count < 2; count++) random.AddInSomeContext(random.AnyConstraint());
            Enumeration.AssertSameSolutions(random.Model, [new() { Without = techniques[seed % techniques.Length] }], $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(SumEncoding.Hybrid)]
    [InlineData(SumEncoding.Merger)]
    [InlineData(SumEncoding.Adder)]
    public void Sums_of_wider_integers_have_the_right_solutions(SumEncoding sums)
    {
        foreach (int seed in Enumeration.Seeds(6))
        {
            var random = new RandomModel(seed);
            Domain Wide() => Domain.Of(Enumerable.Range(random.Next(-9, 0), random.Next(20, 45)).Where(v => seed % 2 == 0 || v % 7 != 3)
                .Select(v => (long)v));
            IntVar x = random.Variable(Wide()), y = random.Model.NewInt("y", Wide()), z = random.Model.NewInt("z", Domain.Of(0, 17, 50));
            IntExpr sum = random.Next(1, 2) * x + y - z + Constraints.Max(x, y, 3 * z / 4) - x * y % 5;
            random.Model.Add(random.Next(0, 2) switch
            {
                0 => sum == 20,
                1 => sum.In(Domain.Range(11, 13)),
                _ => (sum >= 40) == (x + y == z) & x + z <= y - 12
            });
            Enumeration.AssertSameSolutions(random.Model,
                [new() { Sums = sums, Integers = seed % 3 == 0 ? IntegerEncoding.Auto : IntegerEncoding.Unary }], $"seed {seed}");
        }
    }

    [Fact]
    public void Every_solution_of_the_cnf_decodes_to_a_solution_and_all_are_reached()
    {
        foreach (int seed in Enumeration.Seeds(200))
        {
            var random = new RandomModel(seed) { Hides = true, IsForFile = true };
            Model model = random.Model;
            random.AddInSomeContext(random.AnyConstraint());
            CompileOptions options = Enumeration.Settings[seed % Enumeration.Settings.Length] with { OrderBitsForAll = seed % 2 == 0 };
            Enumeration.Explained(model, $"seed {seed}", () => Assert.Equal(
                Enumeration.ByBruteForce(model).Select(values => Enumeration.Printed(model, values))
                    .ToHashSet(), ThroughCnf(model, options)));
        }
    }

    private static HashSet<string> ThroughCnf(Model model, CompileOptions options)
    {
        CompiledModel compiled = model.Compile(options);
        using ISatSolver solver = SatBackend.Default.Create(new());
        compiled.Cnf.AddTo(solver);
        var (found, assignment) = (new HashSet<string>(), new bool[compiled.Cnf.VariableCount + 1]);
        while (solver.Solve([], -1, default) == SatStatus.Satisfiable)
        {
            solver.ReadModel(assignment);
            bool Holds(int literal) => assignment[Math.Abs(literal)] == literal > 0;
            Solution solution = compiled.Decode(Enumerable.Range(1, compiled.Cnf.VariableCount).Where(Holds));
            VariableBits[] bits = [.. model.Variables.Select(compiled.BitsOf)];
            Assert.Equal(model.Variables.Select(solution.ValueOf),
                bits.Select(x => x.Offset + x.Terms.Where(term => Holds(term.Literal)).Sum(term => term.Weight)));
            Assert.True(found.Add(Enumeration.Printed(model, solution.Values)));
            solver.AddClauses([.. bits.SelectMany(x => x.Terms).Select(term => Holds(term.Literal) ? -term.Literal : term.Literal), 0]);
        }
        return found;
    }
}
