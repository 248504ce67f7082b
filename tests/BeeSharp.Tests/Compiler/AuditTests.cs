using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Search;
using BeeSharp.Support;

namespace BeeSharp.Tests;

/// <summary>Each test commits a fault on purpose in a compilation of x + y &lt;= 9, where x = 4 and y = 3 is the known solution.</summary>
public class AuditTests
{
    private readonly Model model = new();
    private readonly IntVar x, y;
    private readonly Constraint constraint;
    private readonly SolveOptions options;

    public AuditTests()
    {
        (x, y) = (model.NewInt("x", 0, 7), model.NewInt("y", 1, 7));
        constraint = model.Add(x + y <= 9, "budget");
        options = new() { Compile = new() { KnownSolution = new(model, [4, 3]) } };
    }

    private delegate void Fault(Store store, IntView x, IntView y);

    [Fact]
    public void A_rule_that_removes_the_known_value_is_named_with_its_constraint()
    {
        AuditException failure = Caught(simplify: (store, x, _) => store.Restrict(x, 0, 3, Rule.MaxBounds));
        Assert.Equal("the known solution is excluded by the rule 'max-bounds' for 'budget': it takes the value 4 from x", failure.Message);
        Assert.Same(constraint, failure.Constraint);
    }

    [Fact]
    public void So_is_one_that_equates_two_bits() => AssertBlames("the rule 'neq-mirror'",
        Caught(simplify: (store, x, y) => store.Equate(store.AtLeast(x, 4), store.AtLeast(y, 4), Rule.NeqMirror)));

    [Fact]
    public void So_is_one_that_unifies_two_integers() =>
        AssertBlames("the rule 'equal-unify'", Caught(simplify: (store, x, y) => store.Unify(x, y - 1, Rule.EqualUnify)));

    [Fact]
    public void So_is_one_that_narrows_an_inner_integer() => AssertBlames("the rule 'times-bounds'", Caught(decompose: (store, x, y) =>
    {
        IntView product = store.NewInt(0, 49);
        store.Post(new Product(x, y, product));
        store.Remove(product, 12, Rule.TimesBounds);
    }));

    [Fact]
    public void A_wrong_decomposition_is_blamed_and_not_the_rules_that_follow_it() => AssertBlames("the decomposition of Faulty",
        Caught(decompose: (store, x, y) => store.Post(Linear.AtMost(Literal.True, x, y))));

    [Fact]
    public void A_contradiction_out_of_nowhere_is_blamed_on_who_is_at_work() =>
        AssertBlames("the decomposition of Faulty", Caught(decompose: (_, _, _) => throw new Contradiction()));

    [Fact]
    public void A_wrong_clause_is_shown()
    {
        AuditException failure = Caught(encode: (cnf, x, y) => cnf.Add(cnf.Store.OrderBit(x, 5), cnf.Store.OrderBit(y, 4)));
        AssertBlames("the clauses of Faulty", failure);
        Assert.EndsWith("it adds the clause [[x>=5] (false), [y>=4] (false)]", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Wrong_clauses_over_open_literals_are_found() => AssertBlames("the clauses of Faulty", Caught(encode: (cnf, x, _) =>
    {
        Literal p = cnf.NewLiteral(), q = cnf.NewLiteral();
        for (int signs = 0; signs < 4; signs++) cnf.Add(!cnf.Store.OrderBit(x, 4), p ^ signs % 2 == 0, q ^ signs < 2);
    }));

    [Fact]
    public void A_wrong_guess_at_an_open_literal_is_named_with_the_clause_that_shows_it_up()
    {
        Literal open = Literal.None;
        AuditException failure = Caught(simplify: (store, _, _) => store.Assign(open = store.NewLiteral(), Rule.AndForced),
            encode: (cnf, x, _) => cnf.Add(!open, cnf.Store.OrderBit(x, 5)));
        Assert.Equal(["the rule 'and-forced'", "the clauses of Faulty"], failure.Steps.Select(step => step.Name));
    }

    [Fact]
    public void A_cached_division_under_the_wrong_key_is_recomputed()
    {
        AuditException failure = Caught(decompose: (store, x, y) =>
        {
            (IntView, IntView) other = Division.Of(store, x, 2);
            Division.Of(store, x, y);
            store.Shared<(IntView, IntView)>().Set(other);
            Division.Of(store, x, y);
        });
        Assert.Contains("a cached quotient is 1", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cached_gate_under_the_wrong_key_is_recomputed()
    {
        AuditException failure = Caught(encode: (cnf, x, y) =>
        {
            Literal a = cnf.Store.OrderBit(x, 3), b = cnf.Store.OrderBit(y, 3), other = cnf.And(a, !b);
            cnf.And(a, b);
            cnf.Store.Shared<Literal>().Set(other);
            cnf.And(a, b);
        });
        Assert.Contains("a cached gate is true", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_witness_knows_the_compilers_own_literals_and_says_where_it_does_not()
    {
        int calls = 0;
        Compile(decompose: (store, x, y) =>
        {
            Witness witness = store.Audit.Witness;
            Assert.Equal(-7, witness.Of(x * -2 + 1));
            Assert.Equal(1, witness.Of(Division.Of(store, x, y).Remainder));
            Assert.Equal(false, witness.Of(store.IsAtMost(x, y, 0, Direction.Negative)));
            Assert.Equal(true, witness.Of(store.IsAtMost(y, x, 0, Direction.Positive)));
            Assert.Null(witness.Of(store.NewLiteral()));
            Assert.Null(witness.Of(store.NewInt(0, 5)));
            calls++;
        });
        Assert.Equal(1, calls);
    }

    [Fact]
    public void A_bound_past_the_known_solution_is_caught()
    {
        model.Maximize(x);
        Incumbent incumbent = Audited();
        incumbent.Prove(0, -4, "steps");
        Assert.Equal("the known solution is excluded by a bound from the strategy 'cores': 'x' is said to be at most 3, and is 4",
            Assert.Throws<AuditException>(() => incumbent.Prove(0, -3, "cores")).Message);
    }

    [Fact]
    public void A_bound_on_a_later_objective_counts_only_if_the_known_solution_ties_in_the_earlier_ones()
    {
        model.Maximize(x);
        model.Minimize(y);
        Incumbent ahead = Audited(), tied = Audited();
        Offer(ahead, new(model, [5, 4]));
        ahead.Prove(1, 4, "steps");
        Offer(tied, new(model, [4, 5]));
        Assert.Throws<AuditException>(() => tied.Prove(1, 4, "steps"));
    }

    [Fact]
    public void False_verdicts_are_caught()
    {
        model.Minimize(y);
        Incumbent incumbent = Audited();
        SolveResult End() => incumbent.Result(isExhausted: true, "", model.Compile().Statistics);
        AssertBlames("the verdict 'unsatisfiable'", Assert.Throws<AuditException>(End));
        Offer(incumbent, new(model, [0, 4]));
        AssertBlames("the verdict 'optimal'", Assert.Throws<AuditException>(End));
        Offer(incumbent, new(model, [0, 3]));
        Assert.Equal(SolveStatus.Optimal, End().Status);
    }

    [Fact]
    public void What_rightly_excludes_the_known_solution_raises_no_alarm()
    {
        model.Maximize(x + 2 * y);
        Assert.Equal([16], model.Solve(options).ObjectiveValues);
        Assert.Equal(SolveStatus.Unsatisfiable, model.Solve(options with { Given = [x > 5, y > 5] }).Status);
        Assert.Equal(16, model.Solve(options with { OutsideBest = () => 16 }).Bound);

        using var solver = new Solver(model, options);
        Assert.Equal([7], solver.Solve([x <= 3, y <= 2]).ObjectiveValues);
        model.Add(y < 3);
        Assert.Equal([11], solver.Solve().ObjectiveValues);
        model.Add(model.NewInt("later", 0, 1) == x);
        Assert.Equal([5], solver.Solve().ObjectiveValues);
    }

    [Fact]
    public void Small_random_models_pass_the_audit_with_any_of_their_solutions_under_every_setting()
    {
        foreach (int seed in Enumeration.Seeds(150))
        {
            var random = new RandomModel(seed) { Hides = true, IsForFile = true };
            random.AddInSomeContext(random.AnyConstraint());
            List<long[]> solutions = Enumeration.ByBruteForce(random.Model);
            foreach (CompileOptions setting in Enumeration.Settings.Where(_ => solutions.Count > 0))
            {
                int choice = (seed + 31 * Array.IndexOf(Enumeration.Settings, setting)) % solutions.Count;
                var known = new Solution(random.Model, solutions[choice]);
                Enumeration.Explained(random.Model, $"seed {seed}, {setting}",
                    () => Assert.False(random.Model.Compile(setting with { KnownSolution = known }).IsRefuted));
            }
        }
    }

    private static void AssertBlames(string culprit, AuditException failure) => Assert.Equal(culprit, Assert.Single(failure.Steps).Name);

    private Incumbent Audited() => new(model.Objectives, options) { Audit = VerdictAudit.Of(model, options, model.Objectives, []) };

    private AuditException Caught(Fault simplify = null, Fault decompose = null, Action<ClauseSink, IntView, IntView> encode = null) =>
        Assert.Throws<AuditException>(() => Compile(simplify, decompose, encode));

    private void Compile(Fault simplify = null, Fault decompose = null, Action<ClauseSink, IntView, IntView> encode = null)
    {
        var compilation = Compilation.For(model, model.Constraints, options.Compile, optimizes: false);
        compilation.Attempt(() =>
        {
            compilation.Add(model.Constraints, []);
            compilation.Store.Log.Source = constraint;
            compilation.Store.Post(new Faulty(compilation.ViewOf(x), compilation.ViewOf(y), simplify, decompose, encode));
            compilation.Flush();
        });
    }

    private sealed class Faulty(IntView x, IntView y, Fault simplify, Fault decompose, Action<ClauseSink, IntView, IntView> encode)
        : CoreConstraint
    {
        public override void Watch(Store store)
        {
        }

        public override Outcome Simplify(Store store) => Commit(simplify, store);

        public override Outcome Decompose(Store store) => Commit(decompose, store);

        public override void Encode(ClauseSink cnf) => encode?.Invoke(cnf, x, y);

        private Outcome Commit(Fault fault, Store store)
        {
            fault?.Invoke(store, x, y);
            return Outcome.Keep;
        }
    }

    private static void Offer(Incumbent incumbent, Solution solution) =>
        incumbent.Offer(solution, new(solution.Values, "the test"), incumbent.CostsOf(solution.Values), "test");
}
