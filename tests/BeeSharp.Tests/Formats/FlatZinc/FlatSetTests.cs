using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Tests;

public class FlatSetTests
{
    // By name and signature: s is a set, i an integer, and S stands for two sets in brackets.
    private static readonly Dictionary<string, Func<long[][], bool>> Oracles = new()
    {
        ["set_in is"] = a => a[1].Contains(a[0][0]),
        ["set_card si"] = a => a[0].Length == a[1][0],
        ["set_eq ss"] = a => a[0].SequenceEqual(a[1]),
        ["set_ne ss"] = a => !a[0].SequenceEqual(a[1]),
        ["set_subset ss"] = a => a[0].All(a[1].Contains),
        ["set_superset ss"] = a => a[1].All(a[0].Contains),
        ["set_lt ss"] = a => a[0].SequenceCompareTo(a[1]) < 0,
        ["set_le ss"] = a => a[0].SequenceCompareTo(a[1]) <= 0,
        ["set_union sss"] = a => a[0].Union(a[1]).Order().SequenceEqual(a[2]),
        ["set_intersect sss"] = a => a[0].Intersect(a[1]).SequenceEqual(a[2]),
        ["set_diff sss"] = a => a[0].Except(a[1]).SequenceEqual(a[2]),
        ["set_symdiff sss"] = a => a[0].Union(a[1]).Except(a[0].Intersect(a[1])).Order().SequenceEqual(a[2]),
        ["array_set_element iSs"] = IsElement,
        ["array_var_set_element iSs"] = IsElement,
        ["array_var_set_element_nonshifted iSs"] = IsElement,
    };

    public static TheoryData<string> Keys => [.. Oracles.Keys];

    [Fact]
    public void Every_predicate_has_an_oracle() =>
        Assert.Equal(FlatSets.Table.Select(predicate => predicate.Name).Order(), Oracles.Keys.Select(key => key.Split(' ')[0]).Order());

    [Theory, MemberData(nameof(Keys))]
    public void Sets_as_Booleans_lists_and_constants_have_the_solutions_of_the_oracle(string key)
    {
        foreach (int seed in Enumeration.Seeds(24))
        {
            var (file, form) = (new RandomSets(new(seed)), (FlatForm)(seed % 3));
            string[] words = key.Split(' ');
            List<Func<long[][], long[]>> operands = [];
            string Operand(char kind) => kind == 'S' ? $"[{Operand('s')},{Operand('s')}]" : file.Operand(kind, operands);
            string arguments = string.Join(',', (words[1] + (form == FlatForm.Plain ? "" : "b")).Select(Operand));
            string suffix = form switch { FlatForm.Reified => "_reif", FlatForm.Implied => "_imp", _ => "" };
            string text = $"{file.Text}constraint {words[0]}{suffix}({arguments});";
            bool Holds(long[][] values) => operands.Select(operand => operand(values)).ToArray() is var a && form switch
            {
                FlatForm.Plain => Oracles[key](a),
                FlatForm.Reified => Oracles[key](a) == (a[^1][0] == 1),
                _ => Oracles[key](a) || a[^1][0] == 0,
            };

            FlatZincFile read = Flat.Read(text + "solve satisfy;");
            var options = new SolveOptions { Compile = new() { Simplify = seed % 2 == 0 } };
            string[] found = [.. read.Model.Solutions(options, Flat.Cancellation).Select(solution => Flat.Printed(read, solution))];
            Assert.True(file.Assignments.Where(Holds).Select(file.Printed).Order().SequenceEqual(found.Order()), text);
        }
    }

    [Fact]
    public void A_few_members_from_a_wide_range_take_few_variables()
    {
        FlatZincFile file = Flat.Read("""
            var 1..1000000: a :: output_var; var set of 1..1000000: s; var set of int: both :: output_var;
            constraint set_union(s, {77}, both); constraint set_in(a, s); constraint set_card(s, 1); constraint set_card(both, 2);
            solve maximize a;
            """);
        Assert.InRange(file.Model.AllVariables.Count, 1, 10);
        Solution best = file.Model.Solve(null, Flat.Cancellation).Solution;
        Assert.Equal("a = 1000000;\nboth = {77,1000000};\n", Flat.Printed(file, best));
        Assert.All(file.ReadSolution("both = 77..77 union {1000000};", "s"), pair => Assert.Equal(best.ValueOf(pair.Variable), pair.Value));
    }

    [Fact]
    public void No_integer_is_the_size_of_a_set_that_has_more_members_than_the_range() => Assert.Equal(SolveStatus.Unsatisfiable,
        Flat.Read($"var 0..{Domain.Limit}: x; constraint set_card(0..{Domain.Limit}, x); solve satisfy;").Model
            .Solve(null, Flat.Cancellation).Status);

    [Fact]
    public void Arrays_of_sets_print_their_constants_aliases_and_nothing()
    {
        FlatZincFile file = Flat.Read("""
            array [1..0] of var set of int: none :: output_array([1..0]) = [];
            var set of 1..3: s; array [1..3] of var set of 2..5: all :: output_array([1..3]) = [s, 4..5, s];
            constraint set_card(s, 2);
            solve :: set_search([s], input_order, indomain_min) :: warm_start([s], [{2,3}]) satisfy;
            """);
        Assert.Equal(
            "none = array1d(1..0, []);\nall = array1d(1..3, [{2,3}, {4,5}, {2,3}]);\n",
            Flat.Printed(file, Assert.Single(file.Model.Solutions(null, Flat.Cancellation))));
    }

    private static bool IsElement(long[][] a) => a[0][0] is 1 or 2 && a[a[0][0]].SequenceEqual(a[3]);

    /// <summary>Declarations of variables, each of which has a list of numbers as its value.</summary>
    private sealed class RandomSets(Random random)
    {
        private readonly List<(char Kind, long[][] Values)> variables = [];

        public string Text { get; private set; } = "";

        public IEnumerable<long[][]> Assignments => Flat.Product(variables.Select(variable => variable.Values));

        public string Printed(long[][] values) => string.Concat(values.Select((value, v) => $"v{v} = {Show(variables[v].Kind, value)};\n"));

        public string Operand(char kind, List<Func<long[][], long[]>> operands)
        {
            long[] universe = [.. Enumerable.Range(0, 4).Where(_ => random.Next(3) > 0).Select(value => (long)value)];
            if (kind != 'b' && random.Next(4) == 0)
            {
                long[] constant = kind == 's' ? universe : [random.Next(4)];
                operands.Add(_ => constant);
                return Show(kind, constant);
            }
            int known = variables.FindIndex(variable => variable.Kind == kind);
            int chosen = known >= 0 && (random.Next(5) == 0 || variables.Count > 2) ? known : Declare(kind, universe);
            operands.Add(values => values[chosen]);
            return $"v{chosen}";
        }

        private static string Show(char kind, long[] value) =>
            kind == 's' ? $"{{{string.Join(',', value)}}}" : kind == 'i' ? $"{value[0]}" : value[0] == 1 ? "true" : "false";

        private int Declare(char kind, long[] universe)
        {
            string name = $"v{variables.Count}", few = Show('s', universe);
            long[][] values = kind == 'b' ? [[0], [1]]
                : kind == 'i' ? [.. universe.Select(value => new[] { value })]
                : [.. Flat.Product(universe.Select(long[] (_) => [0, 1])).Select(isIn => universe.Where((_, i) => isIn[i] == 1).ToArray())];
            int most = kind == 's' && random.Next(2) == 0 ? random.Next(3) : -1;
            string type = kind == 'b' ? "bool" : kind == 'i' ? few : most < 0 ? $"set of {few}" : "set of -500..500";
            Text += $"var {type}: {name} :: output_var;\n";

            // A wide set of a small size is a list. The second constraint leaves it few values, without narrowing it.
            if (most >= 0)
                Text += $"var 0..{most}: n{name}; constraint set_card({name}, n{name}); constraint set_diff({name}, {few}, {{}});\n";
            variables.Add((kind, most < 0 ? values : Array.FindAll(values, set => set.Length <= most)));
            return variables.Count - 1;
        }
    }
}
