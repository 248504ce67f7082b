using BeeSharp.Kinds;
using static BeeSharp.Constraints;
using static BeeSharp.Formats.Bee.BeeMeanings;

namespace BeeSharp.Formats.Bee;

/// <summary>Every statement of the language, a row each. The reader adds each constraint's reified and implied forms.</summary>
internal static class BeeLanguage
{
    public const string Reified = "_reif", Implied = "_implied", BeginGroup = "begin_group", EndGroup = "end_group";

    private static readonly Dictionary<string, BeeForm> Table = new(160);

    static BeeLanguage()
    {
        AddDeclarations();
        AddBooleans();
        AddChannels();
        AddArithmetic();
        AddLists();
        AddRelation("eq", (a, b) => a == b);
        AddRelation("neq", (a, b) => a != b);
        AddRelation("leq", (a, b) => a <= b);
        AddRelation("geq", (a, b) => a >= b);
        AddRelation("lt", (a, b) => a < b);
        AddRelation("gt", (a, b) => a > b);
        AddDivisions("bool_array_sum", "Xs", a => Count(a.Bools(0)));
        AddDivisions("int_array_sum", "Is", NonNegativeSum);
    }

    public static IEnumerable<BeeForm> Forms => Table.Values;

    /// <summary>Every word that can start a statement.</summary>
    public static IEnumerable<string> Names => Forms
        .SelectMany(form => form is BeeConstraint ? [form.Name, form.Name + Reified, form.Name + Implied] : new[] { form.Name })
        .Concat(["solve", BeginGroup, EndGroup]);

    /// <summary>The row for a name, and which suffix the name adds to it, if any.</summary>
    public static BeeForm? Find(ReadOnlySpan<char> name, out string suffix)
    {
        suffix = name.EndsWith(Reified) ? Reified : name.EndsWith(Implied) ? Implied : "";
        return Table.TryFind(name[..^suffix.Length], out BeeForm? form) && (suffix == "" || form is BeeConstraint) ? form : null;
    }

    private static void AddDeclarations()
    {
        Declare("new_bool", "name", hidden: false);
        Declare("new_temp_bool", "name", hidden: true);
        Declare("new_direct", "name,lo,hi", hidden: true);
        foreach (string encoding in (ReadOnlySpan<string>)["", "_direct", "_dual"])
        {
            Declare("new_int" + encoding, "name,lo,hi", hidden: false);
            Declare("new_temp_int" + encoding, "name,lo,hi", hidden: true);
            Declare($"new_int{encoding}_plusK", "name,I,c", hidden: false, a => a.Int(1) + a.Constant(2));
        }
        Declare("new_int_mulK", "name,I,c", hidden: false, a => a.Int(1) * a.Constant(2));
        Declare("new_int_divK", "name,I,c", hidden: false, a => a.Int(1) / a.Constant(2));
    }

    private static void AddBooleans()
    {
        Add("bool_eq bool_iff", "X1,X2", a => a.Bool(0) == a.Bool(1));
        Add("bool_or", "X1,X2", a => a.Bool(0) | a.Bool(1));
        Add("bool_and", "X1,X2", a => a.Bool(0) & a.Bool(1));
        Add("bool_xor", "X1,X2", a => a.Bool(0) ^ a.Bool(1));
        Add("bool_ite", "X1,X2,X3", a => If(a.Bool(0), a.Bool(1), a.Bool(2)));
        Add("comparator", "X1,X2,X3,X4", a => a.Bool(2) == (a.Bool(0) | a.Bool(1)) & a.Bool(3) == (a.Bool(0) & a.Bool(1)));
        Add("bool_array_or", "Xs", a => Any(a.Bools(0)));
        Add("bool_array_and", "Xs", a => All(a.Bools(0)));
        Add("bool_array_xor", "Xs", a => Xor(a.Bools(0)));
        Add("bool_array_iff", "Xs", a => !Xor(a.Bools(0)));
        Add("bool_array_eq", "Xs", a => Neighbours(a.Bools(0), (x, next) => x == next));
        Add("ordered", "Xs", a => Neighbours(a.Bools(0), (x, next) => next.Implies(x)));
        Add("bool_array_element", "I,Xs,X", a => Within(a.Int(0), 0, a.Bools(1).Length - 1, a.Bool(2) == Element(a.Bools(1), a.Int(0))));
        Add("bool_arrays_elements", "I,Rows,Xs", a => IsRow(a.Int(0), a.Rows(1), a.Bools(2)));
    }

    private static void AddChannels()
    {
        Add("channel_int2direct channel_direct2int", "I", _ => true);
        Add("bool2int", "X,I", a => a.Bool(0).ToInt() == a.Int(1), _ => Domain.Range(0, 1));
        Add("int_order2bool_array", "I,Xs,c", a => AreOrderBits(a.Int(0), a.Bools(1), a.Constant(2)),
            a => Domain.Range(a.Constant(2), a.Constant(2) + a.Bools(1).Length));

        // Never empty, or a reified form with no bits would refute the model instead of being false.
        Add("int_direct2bool_array", "I,Xs,c", a => AreDirectBits(a.Int(0), a.Bools(1), a.Constant(2)),
            a => Domain.Range(a.Constant(2), a.Constant(2) + Math.Max(a.Bools(1).Length - 1, 0)));
    }

    private static void AddArithmetic()
    {
        Add("int_between", "I1,I2,I3", a => a.Int(1) <= a.Int(0) & a.Int(0) <= a.Int(2));
        Add("int_not_between", "I1,I2,I3", a => a.Int(0) < a.Int(1) | a.Int(2) < a.Int(0));
        Add("int_in", "I,Domain", a => a.Int(0).In(a.Domain(1)));
        Add("int_plus", "I1,I2,I", a => a.Int(0) + a.Int(1) == a.Int(2));
        Add("int_times", "I1,I2,I", a => a.Int(0) * a.Int(1) == a.Int(2));
        Add("int_div", "I1,I2,I", a => a.Int(0) / a.Int(1) == a.Int(2));
        Add("int_mod", "I1,I2,I", a => Modulo(a.Int(0), a.Int(1)) == a.Int(2));
        Add("int_rem", "I1,I2,I", a => a.Int(0) % a.Int(1) == a.Int(2));
        Add("int_pow", "I1,I2,I", a => Pow(a.Int(0), a.Int(1)) == a.Int(2));
        Add("int_max", "I1,I2,I", a => Max(a.Int(0), a.Int(1)) == a.Int(2));
        Add("int_min", "I1,I2,I", a => Min(a.Int(0), a.Int(1)) == a.Int(2));
        Add("int_abs", "I1,I", a => Abs(a.Int(0)) == a.Int(1));
        Add("int_ite", "X,I1,I2,I", a => If(a.Bool(0), a.Int(1), a.Int(2)) == a.Int(3));
    }

    private static void AddLists()
    {
        Add("int_array_allDiff direct_array_allDiff allDiff", "Is", a => AllDifferent(a.Ints(0)));
        Add("int_array_allDiffCond", "Is,Xs", a => ChosenDiffer(a.Paired().Ints(0), a.Bools(1)));
        Add("int_array_plus", "Is,I", a => Sum(a.Ints(0)) == a.Int(1));
        Add("int_array_times", "Is,I", a => Product(a.Ints(0)) == a.Int(1));
        Add("int_array_max", "Is,I", a => Max(a.Ints(0)) == a.Int(1));
        Add("int_array_min", "Is,I", a => Min(a.Ints(0)) == a.Int(1));
        Add("int_array_element", "I1,Is,I", a => Element(a.Ints(1), a.Int(0)) == a.Int(2));
        Add("reservoir", "Is1,Is2,I1,I2", a => Reservoir(a.Paired().Ints(0), a.Ints(1), a.Int(2), a.Int(3), initial: 0));
        Add("graph_lex", "Matrix", a => GraphLex(a.Matrix(0)));
        Add("graph_canonical", "Matrix", a => GraphCanonical(a.Matrix(0)));

        Add("bool_arrays_eq", "Xs1,Xs2", a => All(PaddedBools(a, 0).Zip(PaddedBools(a, 1), (x, y) => x == y)));
        Add("bool_arrays_neq", "Xs1,Xs2", a => Any(PaddedBools(a, 0).Zip(PaddedBools(a, 1), (x, y) => x != y)));
        Add("bool_arrays_lex bool_array_lex", "Xs1,Xs2", a => LexLessOrEqual(PaddedBools(a, 0), PaddedBools(a, 1)));
        Add("bool_arrays_lexLt", "Xs1,Xs2", a => LexLess(PaddedBools(a, 0), PaddedBools(a, 1)));
        Add("int_arrays_eq", "Is1,Is2", a => All(PaddedInts(a, 0).Zip(PaddedInts(a, 1), (x, y) => x == y)));
        Add("int_arrays_neq", "Is1,Is2", a => Any(PaddedInts(a, 0).Zip(PaddedInts(a, 1), (x, y) => x != y)));
        Add("int_arrays_lex", "Is1,Is2", a => LexLessOrEqual(PaddedInts(a, 0), PaddedInts(a, 1)));
        Add("int_arrays_lexLt", "Is1,Is2", a => LexLess(PaddedInts(a, 0), PaddedInts(a, 1)));
    }

    private static void AddRelation(string name, Func<IntExpr, IntExpr, BoolExpr> holds)
    {
        Add($"int_{name} direct_{name}", "I1,I2", a => holds(a.Int(0), a.Int(1)));
        Add("bool_array_sum_" + name, "Xs,I", a => holds(Count(a.Bools(0)), a.Int(1)));
        Add("int_array_sum_" + name, "Is,I", a => holds(Sum(a.Ints(0)), a.Int(1)));
        Add("bool_array_pb_" + name, "cs,Xs,I", a => holds(WeightedSum(a.Paired().Constants(0), a.Bools(1)), a.Int(2)));
        Add("int_array_lin_" + name, "cs,Is,I", a => holds(WeightedSum(a.Paired().Constants(0), a.Ints(1)), a.Int(2)));
        Add("int_array_sumCond_" + name, "Xs,Is,I", a => holds(Sum(a.Paired().Bools(0).Zip(a.Ints(1), (x, i) => If(x, i, 0))), a.Int(2)));
    }

    private static void AddDivisions(string name, string list, Func<BeeArguments, IntExpr> sum)
    {
        Add($"{name}_modK {name}_modK_old", list + ",c,I", a => sum(a) % Divisor(a) == a.Int(2));
        Add(name + "_divK", list + ",c,I", a => sum(a) / Divisor(a) == a.Int(2));
        Add(name + "_divModK", list + ",c,I1,I2", a => DividesInto(sum(a), Divisor(a), a.Int(2), a.Int(3)));
    }

    private static void Declare(string name, string signature, bool hidden, Func<BeeArguments, IntExpr>? value = null) =>
        Table.Add(name, new BeeDeclaration(name, signature, hidden, value));

    private static void Add(
        string synonyms, string signature, Func<BeeArguments, BoolExpr> meaning, Func<BeeArguments, Domain>? hidden = null)
    {
        foreach (string name in synonyms.Split(' ')) Table.Add(name, new BeeConstraint(name, signature, meaning, hidden));
    }
}
