using System.Text.RegularExpressions;
using BeeSharp.Cli;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Tests;

/// <summary>
/// Our library against MiniZinc's own decompositions. MiniZinc is slow to start, so a group of cases is flattened as one model,
/// in which each case has variables of its own for each context.
/// </summary>
[Trait("SatSolver", "Any")]
public partial class MiniZincLibraryTests : MiniZincSandbox
{
    private const string Dfa = "[| 1, 2 | 0, 1 |]", OverSet = "array2d(1..2, 0..1, [1, 2, 0, 1])", Nfa = "[{1, 2}, {2}, {}, {1}]";
    private const string Optional = "[if p[i] then x[i] else <> endif | i in 0..2]";
    private const string Pair = "[if p[0] then x[0] else <> endif, if p[1] then x[1] else <> endif]";

    private static readonly Dictionary<string, (int First, int Length, string Type, long[] Values)> Arrays = new()
    {
        ["x"] = (0, 3, "-1..2", [-1, 0, 1, 2]),
        ["y"] = (1, 2, "0..2", [0, 1, 2]),
        ["p"] = (0, 3, "bool", [0, 1]),
        ["q"] = (1, 2, "bool", [0, 1]),
        ["r"] = (1, 2, "bool", [0, 1]),
        ["b"] = (1, 1, "bool", [0, 1]),
    };

    private static readonly Dictionary<string, Case[]> Groups = new()
    {
        ["different"] =
        [
            new("all_different(x)"), new("alldifferent_except_0(x)"), new("alldifferent_except(x, {0, 2})"), new("nvalue(y[1], x)"),
            new("member(x, y[1])"), new("increasing(x)"), new("sliding_sum(1, 3, 2, x)"), new("among(y[1], x, {0, 2})"),
            new("all_different([x[0] | i in 1..0]) /\\ x[0] != 1", "x[0] != 1"),
        ],
        ["counting"] =
        [
            new("count_eq(x, 1, y[1])"), new("count_neq(x, 1, 2)"), new("count_leq(x, x[0], 2)"), new("count_lt(x, 1, 1)"),
            new("count_geq(x, 1, 1)"), new("count_gt(x, 1, 2)"), new("at_least(2, x, 1)"), new("at_most(1, x, 1)"), new("exactly(1, x, 1)"),
            new("global_cardinality(x, [2, 1, 2], [1, y[1], 1])"), new("global_cardinality_closed(x, [0, 2], [y[1], 1])"),
            new("global_cardinality(x, [0, 1], [1, 0], [2, 1])"), new("global_cardinality_closed(x, [0, 1], [1, 0], [2, 1])"),
        ],
        ["order"] =
        [
            new("lex_less([x[0], x[1]], [x[2], 1, 0])"), new("lex_lesseq(x, [1, y[1]])"), new("lex_less([p[0], p[1]], [p[2], q[1]])"),
            new("lex_lesseq(p, q)"), new("value_precede(2, 0, x)"), new("value_precede_chain([2, 0, 1], x)"), new("seq_precede_chain(x)"),
            new("arg_max(x) = y[1]"), new("arg_min(x) = y[1]"), new("arg_max(p) = y[1]"), new("arg_min(p) = y[1]"),
        ],
        ["indices"] =
        [
            new("circuit(x)"), new("subcircuit(x)"), new("inverse(array1d(1..2, [x[0], x[1]]), array1d(0..1, y))"),
            new("circuit([y[1]]) \\/ y[1] != 2", "y[1] != 2"), new("inverse([y[1]], [1, 1]) \\/ y[1] != 2", "y[1] != 2"),
            new("bin_packing(3, x, array1d(0..2, [2, 1, 2]))"),
            new("bin_packing_capa(array1d(-1..1, [0, 3, 2]), x, array1d(0..2, [2, 1, 2]))"),
            new("bin_packing_load(array1d(0..1, y), x, array1d(0..2, [1, 0, 2]))"),
        ],
        ["words"] =
        [
            new("table([x[0], x[1]], [| 0, 1 | 2, 2 | 7, 1 |])"), new("table([p[0], p[1]], [| true, false | false, false |])"),
            new($"regular(x, 2, 2, {Dfa}, 1, {{1}})"), new($"regular(x, 2, 0..1, {OverSet}, 1, {{2}})"), new("regular(x, \"1 (1 | 2) 2\")"),
            new($"regular_nfa(x, 2, 2, array2d(1..2, 1..2, {Nfa}), 1, {{2}})", RootOnly: true),
            new($"regular_nfa(x, 2, 0..1, array2d(1..2, 0..1, {Nfa}), 1, {{2}})", RootOnly: true),
            new($"cost_regular(x, 2, 2, {Dfa}, 1, {{1, 2}}, [| 0, 1 | 5, 1 |], y[1])", RootOnly: true),
        ],
        ["tasks"] =
        [
            new("cumulative([x[0], x[1], 1], [y[1], 2, 1], [1, 1, abs(x[2])], 2)"), new("disjunctive([x[0], x[1]], [x[2], 2])"),
            new("disjunctive_strict([x[0], x[1]], [x[2], 2])"), new("diffn([x[0], 0], [x[1], 0], [y[1], 2], [1, 2])"),
            new("diffn_nonstrict([x[0], 0], [x[1], 0], [y[1], 2], [1, 2])"),
            new($"cumulative({Optional}, [2, 2, 1], [1, 2, 1], 2)", RootOnly: true),
            new($"disjunctive({Optional}, [2, 0, 1])", RootOnly: true), new($"disjunctive({Optional}, [2, 2, 1])", RootOnly: true),
            new($"disjunctive_strict({Optional}, [2, 0, 1])", RootOnly: true),
        ],
        ["optional tasks"] =
        [
            new($"alternative(y[1], y[2], {Pair}, [2, 1])", RootOnly: true),
            new($"alternative(if q[1] then y[1] else <> endif, y[2], {Pair}, [x[2], 0])", RootOnly: true),
            new($"span(y[1], y[2], {Pair}, [2, 1])", RootOnly: true),
            new($"span(if q[1] then y[1] else <> endif, y[2], {Pair}, [x[2], 0])", RootOnly: true),
        ],
        ["trees"] = [.. OnGraphs("dtree", "x[0], "), .. OnGraphs("tree", "x[0], "), .. OnGraphs("tree", "2, ")],
        ["paths"] = [.. OnGraphs("dpath", "y[1], y[2], "), .. OnGraphs("path", "y[1], 1, ")],
        ["reach"] = [.. OnGraphs("dreachable", "x[0], "), .. OnGraphs("reachable", "2, "), .. OnGraphs("connected", "")],
        ["builtins"] =
        [
            new("max(x) - min(x) = 2"), new("pow(x[0], 3) = x[1]"),
            new("(p[0] \\/ not p[1] \\/ p[2]) = q[1]"), new("x[0] in 1..1000000000"),
            new("if p[0] then 1 elseif p[1] then 2 else 0 endif = y[1]"), new("if p[0] then x[0] else x[1] + 1 endif = 1"),
            new("if p[0] then p[1] elseif p[2] then q[1] else q[2] endif"), new("if_then_else([p[0], true], [false, true], q[1])"),
            new("array2d(0..1, -1..1, [3, 1, 2, 2, 1, 0])[x[0], x[1]] = y[1]"),
            new("array2d(0..1, 1..2, [y[1], 1, 2, x[2]])[x[0], x[1]] = 1"),
            new("array2d(0..1, 1..2, [q[1], true, false, q[2]])[x[0], x[1]]"),
            new("x[2] in array2d(0..1, 1..2, [{0}, {1, 2}, {y[1]}, {2}])[x[0], x[1]]"),
        ],
    };

    public static TheoryData<string> GroupNames => [.. Groups.Keys];

    [Theory, MemberData(nameof(GroupNames))]
    public void Each_global_has_its_standard_meaning_in_every_context(string group)
    {
        Register();
        Case[] cases = Groups[group];
        var standard = Flatten("include \"nosets.mzn\";" + string.Concat(cases.Select((c, i) => Copy(c.Reference ?? c.Text, $"{i}root"))),
            "-G", "std");
        var ours = Flatten(string.Concat(cases.Select((c, i) => Copy(c.Text, $"{i}root")
            + (c.RootOnly ? "" : Copy($"b[1] <-> ({c.Text})", $"{i}reif") + Copy($"b[1] -> ({c.Text})", $"{i}imp")))));

        foreach (var (i, c) in cases.Index())
        {
            string[] names = CellsIn(c.Text), holds = Solutions(standard, names, $"{i}root");
            string[] all = Flat.Sorted(Flat.Product(names.Select(name => Arrays[name[..1]].Values)));
            Assert.True(holds.Length > 0 && holds.Length < all.Length, $"{c.Text} is trivial");
            Assert.True(holds.SequenceEqual(Solutions(ours, names, $"{i}root")), c.Text);
            if (c.RootOnly) continue;
            Assert.True(WithControl(holds, all.Except(holds)).SequenceEqual(Solutions(ours, ["b1", .. names], $"{i}reif")),
                $"b <-> {c.Text}");
            Assert.True(WithControl(holds, all).SequenceEqual(Solutions(ours, ["b1", .. names], $"{i}imp")), $"b -> {c.Text}");
        }
    }

    [Fact]
    public void The_reader_knows_every_predicate_that_the_library_leaves_to_it()
    {
        Match[] declared = [.. MiniZincInstaller.Library().SelectMany(file => Bodiless().Matches(file.Text))];
        Assert.All(declared, match => Assert.Contains(
            FlatPredicate.Find(match.Groups[1].Value) ?? [], overload =>
                overload.Parameters.Length == match.Groups[2].Value.Split(',').Length));
        Assert.All(FlatGlobals.Table, global => Assert.Contains(declared, match => match.Groups[1].Value == global.Name));
    }

    // A ring with a chord back, numbered from 0; and a loop and parallel edges, in the form that gives the sizes.
    // Each bit is mixed with another, since a variable that flattening fixes would vanish.
    private static IEnumerable<Case> OnGraphs(string global, string ends)
    {
        const string Edges = "[bit xor b[1] | bit in q ++ r]", Nodes = "[bit xor b[1] | bit in p]";
        yield return new($"{global}([0, 1, 2, 2], [1, 2, 0, 1], {ends}array1d(0..2, {Nodes}), {Edges})", RootOnly: true);
        string sizes = ends == "" ? "" : "3, 4, ";
        yield return new($"{global}({sizes}[1, 2, 2, 3], [1, 1, 1, 2], {ends}{Nodes}, {Edges})", RootOnly: true);
    }

    private static IEnumerable<string> WithControl(IEnumerable<string> whenTrue, IEnumerable<string> whenFalse) =>
        whenFalse.Select(row => "0 " + row).Concat(whenTrue.Select(row => "1 " + row));

    private static string[] Cells(string array) =>
        [.. Enumerable.Range(Arrays[array].First, Arrays[array].Length).Select(i => $"{array}{i}")];

    private static string[] CellsIn(string text) => [.. Mention().Matches(text)
        .SelectMany(match => match.Groups[2].Success ? [match.Groups[1].Value + match.Groups[2].Value] : Cells(match.Value)).Distinct()
            .Order()];

    /// <summary>The constraint over fresh variables. Each is declared alone, as later versions of MiniZinc rename arrays.</summary>
    private static string Copy(string constraint, string tag) =>
        string.Concat(CellsIn(constraint).Select(cell => $"var {Arrays[cell[..1]].Type}: {cell}_{tag};"))
        + Mention().Replace($"constraint {constraint};\n", match => match.Groups[2].Success
            ? $"{match.Groups[1]}{match.Groups[2]}_{tag}"
            : $"[{Arrays[match.Value].First}: {string.Join(", ", Cells(match.Value).Select(cell => $"{cell}_{tag}"))}]");

    /// <summary>Solves only the part of the flattened group that is linked to the cells, which is much quicker than all of it.</summary>
    private static string[] Solutions((string Text, string[] Names)[] lines, string[] cells, string tag)
    {
        string[] names = [.. cells.Select(cell => $"{cell}_{tag}")];
        HashSet<string> linked = [.. names];
        for (int known = 0; known < linked.Count;)
        {
            known = linked.Count;
            foreach (var line in lines)
                if (linked.Overlaps(line.Names)) linked.UnionWith(line.Names);
        }
        Model model = Flat.Read(string.Join('\n', lines.Where(line => linked.IsSupersetOf(line.Names)).Select(line => line.Text))).Model;
        return Flat.Solutions(model, [.. names.Select(name => model.Variables.Single(variable => variable.Name == name))]);
    }

    /// <summary>Each line, with the variables and arrays that it names.</summary>
    private (string Text, string[] Names)[] Flatten(string model, params string[] flags)
    {
        MiniZinc("include \"globals.mzn\";" + model, ["-c", .. flags]).Succeeded();
        return [.. File.ReadLines(At("model.fzn")).Select(line => (line, FlatName().Matches(line).Select(match => match.Value).ToArray()))];
    }

    [GeneratedRegex(@"X_INTRODUCED_\d+_|\b[xypqrb]\d_\w+")]
    private static partial Regex FlatName();

    [GeneratedRegex(@"\b([xypqrb])\b(?:\[(\d)\])?")]
    private static partial Regex Mention();

    [GeneratedRegex(@"predicate (\w+)\(([^()]*)\);")]
    private static partial Regex Bodiless();

    /// <param name="Text">A constraint.</param>
    /// <param name="Reference">What it means, if the standard library cannot flatten it.</param>
    /// <param name="RootOnly">Whether the reified form is left to the standard library.</param>
    private sealed record Case(string Text, string? Reference = null, bool RootOnly = false);
}
