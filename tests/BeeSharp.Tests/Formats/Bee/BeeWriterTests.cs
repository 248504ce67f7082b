using BeeSharp.Modeling;
using static BeeSharp.Constraints;
using static BeeSharp.Tests.BeeTesting;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class BeeWriterTests
{
    [Fact]
    public void Common_constraints_become_their_own_statements()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 1, 5), y = model.NewInt("y", Domain.OfRanges((-3, -1), (4, 4)));
        BoolVar a = model.NewBool("a"), b = model.NewBool("b");
        model.Add(AllDifferent(x, -y, 2) & 3 * x + 1 <= y - 4);
        model.Add(a == (x * y == 4));
        model.Add(b.Implies(ExactlyOne(a, !b)));
        model.Group(model.Add(a | b | !a));
        model.Maximize(x);
        var output = new StringWriter();
        model.WriteBee(output);
        Assert.Equal("""
            new_int(x,1,5)
            new_int(y,[(-3)-(-1),4])
            new_bool(a)
            new_bool(b)
            int_array_allDiff([x,-y,2])
            int_array_lin_leq([3,-1],[x,y],-5)
            int_times_reif(x,y,4,a)
            bool_array_sum_eq_implied([a,-b],1,b)
            begin_group
            bool_array_or([a,b,-a])
            end_group
            solve maximize x

            """, output.ToString());
    }

    [Fact]
    public void Names_are_made_valid_and_distinct()
    {
        var model = new Model();
        model.DeclareBool("x", hidden: true, default);
        string[] names = ["x", "x", "x_1", "total cost", "", "3d", "true", "m[1,2]", "a[0]", "_t1", "é)\nsolve %", "\uD83D"];
        model.Add(Xor(All([.. names.Select(model.NewBool)]), true, true));
        Assert.Equal(
            ["x", "x_2", "x_1", "total_cost", "_", "_3d", "_true", "m_1_2", "a[0]", "_t1", "é__solve__", "__1"],
            BeeFormat.Parse(model.ToBee()).Variables.Select(variable => variable.Name));
    }

    [Fact]
    public void Several_objectives_keep_their_order()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", -3, 3), y = model.NewInt("y", -9, 9);
        model.Add(x + y >= 2);
        model.Maximize(Abs(x));
        model.Minimize(y);
        Assert.Equal("x = 3\ny = -1", BeeFormat.Parse(model.ToBee()).Solve(null, Token).Solution.ToString());

        model.Minimize(model.NewInt("wide", 0, Domain.Limit / 2));
        Assert.Contains("one objective", Assert.Throws<LimitException>(model.ToBee).Message);
    }

    [Fact]
    public void A_temporary_past_the_range_is_refused()
    {
        var model = new Model();
        IntVar x = model.NewInt("x", 0, Domain.Limit);
        model.Add(x * x < 5);
        Assert.Contains("past the supported range", Assert.Throws<LimitException>(model.ToBee).Message);
    }

    [Fact]
    public void Long_and_deep_expressions_need_no_stack_and_shared_ones_are_written_once()
    {
        const int Size = 15_000;
        var model = new Model();
        IntVar x = model.NewInt("x", 0, 1);
        IntExpr sum = 0, nested = 1 / x, doubled = x;
        BoolExpr any = false;
        foreach (BoolVar bit in model.NewBools("b", Size)) (sum, any, nested) = (sum + bit.ToInt(), any | bit, Abs(nested));
        for (int i = 0; i < 60; i++) doubled += doubled;
        model.Add(sum == 1 & any & doubled > 0);
        Assert.InRange(BeeFormat.Parse(model.ToBee()).Constraints.Count, 3, 70);
        model.Add(nested == 1);
        Assert.InRange(BeeFormat.Parse(model.ToBee()).Constraints.Count, Size, 3 * Size);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_models_keep_their_solutions(int seed)
    {
        var random = new Random(seed);
        for (int round = 0; round < 70; round++)
        {
            Model model = new Nest(random).Model;
            var checker = new ModelChecker(model);
            var solutions = Assignments(model.AllVariables.Select(variable => variable.Domain.Values))
                .Where(values => checker.Fault(values) is null);
            AssertSolutions(Show(solutions), model.ToBee());
        }
    }

    /// <summary>A model that nests and shares every kind of expression.</summary>
    private sealed class Nest
    {
        private readonly Random random;
        private readonly List<IntExpr> ints;
        private readonly List<BoolExpr> bools;

        public Nest(Random random)
        {
            this.random = random;
            ints = [Model.NewInt("x", -1, 2), Model.NewInt("x", Domain.Of(-2, 0, 1)), Model.NewInt("z", 0, 2), 0, 1, 2];
            bools = [Model.NewBool("a"), Model.NewBool("b"), true];
            Constraint first = Model.Add(Bool(3));
            if (random.Next(3) == 0) Model.Group(first, Model.Add(Bool(2) | Bool(1)));
        }

        public Model Model { get; } = new();

        private IntExpr Int(int depth)
        {
            if (depth <= 0 || random.Next(3) == 0) return ints[random.Next(ints.Count)];
            IntExpr Next() => Int(depth - 1);
            ints.Add(random.Next(13) switch
            {
                0 => Next() + Next(),
                1 => Next() - Next(),
                2 => -Next(),
                3 => Int(0) * ints[random.Next(6)],
                4 => Next() / Next(),
                5 => Next() % Next(),
                6 => Pow(ints[random.Next(6)], Next() % 3),
                7 => Abs(Next()),
                8 => Min(Ints(depth, random.Next(4))),
                9 => Max(Ints(depth, random.Next(4))),
                10 => If(Bool(depth - 1), Next(), Next()),
                11 => Element(Ints(depth, random.Next(4)), Next()),
                _ => WeightedSum([2, -1], [Bool(depth - 1), Bool(0)]),
            });
            return ints[^1];
        }

        private IntExpr[] Ints(int depth, int count) => [.. Enumerable.Range(0, count).Select(_ => Int(depth - 1))];

        private BoolExpr Bool(int depth)
        {
            if (depth <= 0) return bools[random.Next(bools.Count)];
            BoolExpr Next() => Bool(depth - random.Next(1, 3));
            bools.Add(random.Next(18) switch
            {
                0 => !Next(),
                1 => Next() & Next(),
                2 => Next() | Next(),
                3 => Xor(Next(), Next(), Next()),
                4 or 5 => Next() == Next(),
                6 => If(Next(), Next(), Next()),
                7 => Element([Next(), Next()], Int(depth)),
                8 => Int(depth) == Int(depth),
                9 => Int(depth) != Int(depth),
                10 => Int(depth) <= Int(depth),
                11 => Int(depth) > Int(depth),
                12 => Int(depth).In(Domain.Of(-2, -1, 1)),
                13 => new BoolExpr(Op.IsDefined, [Int(depth)]),
                _ => Global(random.Next(4), depth),
            });
            return bools[^1];
        }

        private BoolExpr Global(int length, int depth)
        {
            IntExpr[] List() => Ints(Math.Min(depth, 2), length);
            long[] Numbers() => [.. Enumerable.Range(0, length).Select(_ => (long)random.Next(3))];
            return random.Next(14) switch
            {
                0 => AllDifferent(List()),
                1 => AllDifferentExcept(List(), 0),
                2 => Table(List(), [Numbers(), Numbers(), Numbers()]),
                3 => Regular(List(), new(0, [0], [(0, 0, 0), (0, 1, 1), (1, 1, 0), (1, 2, 1)])),
                4 => Inverse(List(), List()),
                5 => Circuit(List()),
                6 => Subcircuit(List()),
                7 => Cumulative(List(), List(), List(), Int(1)),
                8 => Disjunctive(List(), List()),
                9 => NoOverlap(List(), List(), List(), List()),
                10 => GlobalCardinality(List(), [1], [Int(1)]),
                11 => BinPacking(List(), Numbers(), Ints(1, 2)),
                12 => ValuePrecedence(List(), [0, 1, 2]),
                _ => random.Next(2) == 0 ? LexLess(List(), List()) : LexLessOrEqual([Bool(0), Bool(0)], [Bool(0), Bool(0)]),
            };
        }
    }
}
