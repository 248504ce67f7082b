using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

public sealed class SatSolverTests
{
    public static TheoryData<string> BuiltIn => ["cadical", "managed"];

    public static TheoryData<string> Incremental => ["cadical", "managed", "cryptominisat"];

    public static TheoryData<string> All =>
        ["cadical", "managed", "cryptominisat", "ipasir", "cadical program", "minisat", "picosat", "cryptominisat5"];

    [Theory]
    [InlineData("cadical", 400)]
    [InlineData("managed", 400)]
    [InlineData("cryptominisat", 60)]
    [InlineData("ipasir", 60)]
    [InlineData("cadical program", 3)]
    [InlineData("minisat", 3)]
    [InlineData("picosat", 3)]
    public void Incremental_answers_models_and_cores_agree_with_brute_force(string name, int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            var random = new Random(round);
            using ISatSolver solver = RealSolvers.Open(name, new(Seed: round % 3, (SatTuning)random.Next(3)));
            List<int[]> clauses = [], xors = [];
            for (int variables = 2; variables <= 8; variables++)
            {
                solver.EnsureVariables(variables);
                int[][] added = [.. Enumerable.Range(0, random.Next(7))
                    .Select(_ => Formulas.RandomLiterals(random, variables, random.Next(2, 5)))];
                clauses.AddRange(added);
                solver.With(added);
                if (name == "cryptominisat" && random.Next(2) == 0)
                {
                    xors.Add(Formulas.RandomLiterals(random, variables, random.Next(1, 7)));
                    solver.AddXor(xors[^1]);
                }
                solver.SetPhases(Formulas.RandomLiterals(random, variables, random.Next(3)));
                int[] assumptions = Formulas.RandomLiterals(random, variables, random.Next(5));

                bool IsModel(bool[] values, IEnumerable<int> units) =>
                    units.All(values.Holds) && values.Satisfies(clauses) && xors.All(xor => xor.Count(values.Holds) % 2 == 1);

                SatStatus status = solver.Decide(assumptions);
                Assert.NotEqual(SatStatus.Unknown, status);
                if (status == SatStatus.Satisfiable)
                {
                    Assert.True(IsModel(solver.Values(variables), assumptions), $"round {round}");
                    continue;
                }
                int[] core = [.. assumptions.Where(solver.Failed)];
                Assert.DoesNotContain(Formulas.Assignments(variables), values => IsModel(values, core));
            }
        }
    }

    [Fact]
    public void The_managed_solver_agrees_with_CaDiCaL_at_the_threshold()
    {
        HashSet<SatStatus> seen = [];
        for (int round = 0; round < 12; round++)
        {
            var random = new Random(round);
            int variables = 80 + 10 * round;
            int[][] clauses = Formulas.Random3Sat(random, variables, 4.2);
            using ISatSolver managed = RealSolvers.Open("managed", new(Seed: round % 2)).With(clauses);
            using ISatSolver cadical = RealSolvers.Open("cadical").With(clauses);
            for (int count = 3; count >= 0; count--)
            {
                int[] assumptions = Formulas.RandomLiterals(random, variables, count);
                SatStatus status = managed.Decide(assumptions);
                seen.Add(status);
                if (status == SatStatus.Satisfiable)
                    Assert.True(managed.Values(variables).Satisfies([.. clauses, .. assumptions.Chunk(1)]));
                else Assert.Equal(status, cadical.Decide([.. assumptions.Where(managed.Failed)]));
            }
        }
        Assert.Equal(2, seen.Count);
    }

    [Fact]
    public void CryptoMiniSat_on_XOR_clauses_agrees_with_the_managed_solver_on_their_expansion()
    {
        const int Variables = 60;
        for (int round = 0; round < 20; round++)
        {
            var random = new Random(round);
            int[][] clauses = Formulas.Random3Sat(random, Variables, 1.5);
            using ISatSolver native = RealSolvers.Open("cryptominisat").With(clauses), plain = RealSolvers.Open("managed").With(clauses);
            for (int step = 0; step < 50; step++)
            {
                int[] xor = Formulas.RandomLiterals(random, Variables, random.Next(2, 7));
                native.AddXor(xor);
                plain.With([.. Formulas.Assignments(xor.Length).Where(flips => flips.Count(true) % 2 == 0)
                    .Select(flips => xor.Select((literal, i) => flips[i + 1] ? -literal : literal).ToArray())]);
                if (step < 25 || step % 2 == 0) continue;
                int[] assumptions = Formulas.RandomLiterals(random, Variables, random.Next(4));
                if (native.Decide(assumptions) == SatStatus.Satisfiable)
                    Assert.Equal(SatStatus.Satisfiable,
                        plain.Decide([.. native.Values(Variables).Select((holds, v) => holds ? v : -v).Skip(1), .. assumptions]));
                else
                    Assert.Equal(SatStatus.Unsatisfiable, plain.Decide([.. assumptions.Where(native.Failed)]));
            }
        }
    }

    [Theory, MemberData(nameof(All))]
    public void No_clause_is_satisfiable_and_the_empty_clause_is_not(string name)
    {
        using ISatSolver solver = RealSolvers.Open(name);
        Assert.Equal(SatStatus.Satisfiable, solver.Decide());
        solver.EnsureVariables(5);
        Assert.Equal(SatStatus.Satisfiable, solver.With([2]).Decide());
        Assert.True(solver.Values(9)[2]);
        solver.AddClauses([0]);
        Assert.Equal(SatStatus.Unsatisfiable, solver.Decide());
        Assert.Equal(SatStatus.Unsatisfiable, solver.Decide(1));
    }

    [Theory, MemberData(nameof(All))]
    public void Cancellation_stops_a_search_and_leaves_the_solver_usable(string name)
    {
        using ISatSolver solver = RealSolvers.Open(name).With([.. Formulas.Pigeons(20).Select(clause => (int[])[.. clause, 500])]);
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        Assert.Equal(SatStatus.Unknown, solver.Solve([-500], -1, source.Token));
        Assert.Equal(SatStatus.Satisfiable, solver.Decide(500));
    }

    [Theory, MemberData(nameof(Incremental))]
    public void A_conflict_limit_holds_for_one_call(string name)
    {
        using ISatSolver solver = RealSolvers.Open(name, new(Seed: 1)).With(Formulas.Pigeons(7));
        Assert.True(solver.IsFullyIncremental);
        foreach (int limit in new[] { 0, 1, 50 })
            Assert.Equal(SatStatus.Unknown, solver.Solve([], limit, TestContext.Current.CancellationToken));
        Assert.Equal(SatStatus.Unsatisfiable, solver.Decide());
    }

    [Theory, MemberData(nameof(Incremental))]
    public void A_core_leaves_out_assumptions_that_play_no_part(string name)
    {
        using ISatSolver solver = RealSolvers.Open(name).With([-1, 2], [-2, -3], [4, 5]);
        Assert.Equal(SatStatus.Unsatisfiable, solver.Decide(4, 1, 5, 3));
        Assert.Equal([1, 3], new[] { 1, 3, 4, 5, -1, 99, 0, int.MinValue }.Where(solver.Failed));
    }

    [Theory, MemberData(nameof(BuiltIn))]
    public void Phases_that_form_a_solution_are_the_answer(string name)
    {
        using ISatSolver solver = RealSolvers.Open(name, new(Seed: 5)).With([1, 2, 3], [-1, -2, 4]);
        foreach (int[] phases in new int[][] { [1, -2, 3, -4], [-1, 2, -3, 4], [1, 2, -3, 4] })
        {
            solver.SetPhases(phases);
            Assert.Equal(SatStatus.Satisfiable, solver.Decide());
            Assert.All(phases, literal => Assert.True(solver.Values(4).Holds(literal)));
        }
    }

    [Theory, MemberData(nameof(BuiltIn))]
    public void Seeds_vary_the_search_and_repeat_it(string name)
    {
        string Run(int seed)
        {
            using ISatSolver solver = RealSolvers.Open(name, new(seed)).With(Formulas.Random3Sat(new(1), 100, 3));
            Assert.Equal(SatStatus.Satisfiable, solver.Decide());
            return string.Concat(solver.Values(100));
        }

        int[] seeds = [0, 1, 2, -3, int.MinValue];
        Assert.Equal(seeds.Select(Run), seeds.Select(Run));
        Assert.Distinct(seeds.Select(Run));
    }

    [Theory, MemberData(nameof(All))]
    public void Misuse_throws(string name)
    {
        ISatSolver solver = RealSolvers.Open(name).With([1]);
        Assert.Throws<InvalidOperationException>(() => solver.Values(1));
        Assert.Throws<ArgumentException>(() => solver.AddClauses([1, 2]));
        Assert.Throws<ArgumentException>(() => solver.Decide(0));
        Assert.Throws<ArgumentException>(() => solver.SetPhases([0]));
        Assert.Throws<LimitException>(() => solver.AddClauses([int.MinValue, 0]));
        Assert.Throws<LimitException>(() => solver.EnsureVariables(int.MaxValue));
        Assert.Equal(SatStatus.Satisfiable, solver.Decide());
        Assert.Throws<InvalidOperationException>(() => solver.Failed(1));
        solver.EnsureVariables(2);
        Assert.Throws<InvalidOperationException>(() => solver.Values(1));
        solver.Dispose();
        solver.Dispose();
        Assert.Throws<ObjectDisposedException>(() => solver.Decide());
    }
}
