using BeeSharp.Certifying;
using BeeSharp.Modeling;
using BeeSharp.Verifier;

namespace BeeSharp.Tests;

public sealed class CertifiedBruteForceTests
{
    public static TheoryData<string> Kinds => [.. RandomModel.Kinds.Keys];

    [Theory, MemberData(nameof(Kinds))]
    public void The_solutions_of_one_constraint_are_certified_under_every_option(string kind)
    {
        using var rig = new CertifiedRig();
        foreach (int seed in Enumeration.Seeds(Enumeration.Settings.Length))
        {
            var random = new RandomModel(seed) { Room = 100 };
            random.AddInSomeContext(RandomModel.Kinds[kind](random));
            AssertCertified(rig, random.Model, Enumeration.Settings[seed % Enumeration.Settings.Length], seed);
        }
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void The_solutions_of_mixed_constraints_are_certified(int nesting, bool hides)
    {
        using var rig = new CertifiedRig();
        foreach (int seed in Enumeration.Seeds(100))
        {
            var random = new RandomModel(seed) { Nesting = nesting, Hides = hides, Room = 100 };
            for (int count = random.Next(2, 3); count > 0; count--) random.AddInSomeContext(random.AnyConstraint());
            AssertCertified(rig, random.Model, seed % 2 == 0 ? new() : Enumeration.Settings[seed / 2 % Enumeration.Settings.Length], seed);
        }
    }

    [Fact]
    public void Optima_and_refutations_are_those_of_brute_force()
    {
        using var rig = new CertifiedRig();
        foreach (int seed in Enumeration.Seeds(100))
        {
            var random = new RandomModel(seed) { Hides = seed % 2 == 0 };
            for (int count = random.Next(1, 3); count > 0; count--) random.AddInSomeContext(random.AnyConstraint());
            IntExpr cost = random.Variable() - 2 * random.Variable() + random.Bool().ToInt();
            if (seed % 3 > 0) random.Model.Minimize(cost);
            long? least = Enumeration.Least(random.Model, cost);
            Enumeration.Explained(random.Model, $"seed {seed}", () =>
            {
                SolveResult result = rig.Certify(random.Model, new() { Compile = new() { Simplify = seed % 5 > 0 } }, out string folder);
                Assert.True(Directory.Exists(folder));
                Assert.Equal(least is null, result.Status == SolveStatus.Unsatisfiable);
                if (seed % 3 > 0) Assert.Equal(least, result.Bound is { } bound && result.Solution is not null ? bound : null);
            });
        }
    }

    [Theory]
    [InlineData(SumEncoding.Hybrid, IntegerEncoding.Unary)]
    [InlineData(SumEncoding.Merger, IntegerEncoding.Unary)]
    [InlineData(SumEncoding.Hybrid, IntegerEncoding.Binary)]
    public void Sums_of_wider_integers_are_certified(SumEncoding sums, IntegerEncoding integers)
    {
        using var rig = new CertifiedRig();
        foreach (int seed in Enumeration.Seeds(6))
        {
            var random = new RandomModel(seed);
            Domain Wide() => Domain.Of(Enumerable.Range(random.Next(-9, 0), random.Next(8, 20)).Where(v => seed % 2 == 0 || v % 7 != 3));
            IntVar x = random.Model.NewInt("x", Wide()), y = random.Model.NewInt("y", Wide()), z = random.Model.NewInt("z", Wide());
            IntExpr sum = random.Next(1, 2) * x + y - random.Next(1, 3) * z + Constraints.Max(x, y) + 2 * random.Model.NewInt("w", 0, 2);
            random.Model.Add(random.Next(0, 2) switch
            {
                0 => sum == 9,
                1 => sum.In(Domain.Range(4, 5)),
                _ => (sum >= 9) == (x + y > z) & x == 2,
            });
            AssertCertified(rig, random.Model, new() { Sums = sums, Integers = integers }, seed);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_choice_among_copies_of_a_wide_integer_is_certified(int copies)
    {
        using var rig = new CertifiedRig();
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 1L << 40), index = model.NewInt("index", 0, copies - 1);
        IntExpr chosen = copies == 2 ? Constraints.If(index == 0, x, x) : Constraints.Element([x, x, x], index);
        model.Add(chosen >= 123_456_789_012 | index == 0 & chosen >= 123_456_789);
        model.Minimize(x);
        Assert.Equal(123_456_789, rig.Certify(model, new(), out _).Solution[x]);
    }

    [Fact]
    public void An_integer_with_thousands_of_direct_bits_is_certified()
    {
        using var rig = new CertifiedRig();
        var model = new Model();
        IntVar x = model.NewInt("x", -3000, 4000);
        BoolVar low = model.NewBool("low");
        model.Add(x / 3 <= -900 | !low);
        string folder = rig.NewFolder();
        model.CertifySolutions(folder, [low]);
        Assert.Equal(2, model.Verify(folder).SolutionCount);
    }

    // The verifier reads a model through its translation, so a slip there would let it vouch for a wrong answer.
    [Theory, MemberData(nameof(Kinds))]
    public void The_facts_of_a_constraint_hold_exactly_where_the_evaluator_says(string kind)
    {
        foreach (int seed in Enumeration.Seeds(6))
        {
            var random = new RandomModel(seed) { Nesting = seed % 2, Room = 60 };
            random.AddInSomeContext(RandomModel.Kinds[kind](random));
            var (model, checker) = (random.Model, new ModelChecker(random.Model));
            var premises = new Premises(model, CertificateWriter.ClaimFor(model, over: null), default);
            foreach (long[] values in Enumeration.ByBruteForce(model, subset: []))
            {
                var meaning = new TermMeanings(premises.Terms, values);
                bool holds = premises.Facts.TrueForAll(fact => meaning[fact] == 1);
                if (holds != checker.Fault(values) is null) Assert.Fail($"seed {seed}: {model}");
            }
        }
    }

    private static void AssertCertified(CertifiedRig rig, Model model, CompileOptions options, int seed) =>
        Enumeration.Explained(model, $"seed {seed}, {options}", () =>
        {
            List<long[]> solutions = Enumeration.ByBruteForce(model);
            int expected = solutions.DistinctBy(values => Enumeration.Printed(model, values)).Count();
            Assert.Equal(expected, rig.CertifyComplete(model, model.Variables, solutions, options));
        });
}
