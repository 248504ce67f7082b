using BeeSharp.Kinds;

namespace BeeSharp.Problems;

/// <summary>The variables of a statement, by their part in it. They may repeat, and the constant may be among them.</summary>
internal static class Scope
{
    public static Atom[] AtomsOf(Statement statement) => statement switch
    {
        Clause s => s.Atoms,
        ConjunctionStatement s => [s.Result, .. s.Inputs],
        ParityStatement s => s.Atoms,
        AtMostOneStatement s => s.Atoms,
        MemberStatement s => [s.Holds],
        LinearStatement s => [s.Guard],
        NotEqualStatement s => [s.Guard],
        _ => [],
    };

    public static Affine[] IntegersOf(Statement statement) => statement switch
    {
        MemberStatement s => [Affine.Of(s.Variable)],
        NotEqualStatement s => [s.X, s.Y],
        MaximumStatement s => [s.Result, .. s.Items],
        ProductStatement s => [s.Result, s.A, s.B],
        DivisionStatement s => [s.Quotient, s.Remainder, s.Dividend, s.Divisor],
        ElementStatement s => [s.Result, s.Index, .. s.Items],
        MatrixElementStatement s => [s.Result, s.Row, s.Column],
        AllDifferentStatement s => s.Items,
        CircuitStatement s => s.Next,
        CardinalityStatement s => [.. s.Totals, .. s.Items],
        MddStatement s => [.. Columns(s, determined: true), .. Columns(s, determined: false)],
        CumulativeStatement s => [s.Capacity, .. s.Tasks.SelectMany(task => new[] { task.Start, task.Duration, task.Demand })],
        NoOverlapStatement s => [.. s.Boxes.SelectMany(box => new[] { box.X, box.Y, box.Width, box.Height })],
        _ => [],
    };

    /// <summary>Each as often as it occurs. Its <see cref="Results"/> come first, and so does the atom that it may define.</summary>
    public static int[] Of(Statement statement)
    {
        Atom[] atoms = AtomsOf(statement);
        Affine[] integers = IntegersOf(statement);
        Addend[] terms = statement is LinearStatement sum ? sum.Terms : [];
        var variables = new int[atoms.Length + integers.Length + terms.Length];
        int count = 0;
        foreach (Atom atom in atoms) variables[count++] = atom.Variable;
        foreach (Affine integer in integers) variables[count++] = integer.Variable;
        foreach (Addend term in terms) variables[count++] = term.Variable;
        return variables;
    }

    /// <summary>Those that it computes from the others.</summary>
    public static int[] Results(Statement statement) => statement switch
    {
        MaximumStatement s => [s.Result.Variable],
        ProductStatement s => [s.Result.Variable],
        DivisionStatement s => Of([s.Quotient, s.Remainder]),
        ElementStatement s => [s.Result.Variable],
        MatrixElementStatement s => [s.Result.Variable],
        CardinalityStatement s => Of(s.Totals),
        MddStatement s => Of(Columns(s, determined: true)),
        _ => [],
    };

    /// <summary>Those whose values it treats as names, and not as amounts.</summary>
    public static int[] ByValue(Statement statement) => statement switch
    {
        MemberStatement s => [s.Variable],
        NotEqualStatement s => Of([s.X, s.Y]),
        ElementStatement s => [s.Index.Variable],
        MatrixElementStatement s => Of([s.Row, s.Column]),
        AllDifferentStatement s => Of(s.Items),
        CircuitStatement s => Of(s.Next),
        CardinalityStatement s => Of(s.Items),
        MddStatement s => Of(Columns(s, determined: false)),
        _ => [],
    };

    private static Affine[] Columns(MddStatement diagram, bool determined) =>
        [.. diagram.Items.Where((_, position) => diagram.Determines(position) == determined)];

    private static int[] Of(Affine[] items) => Array.ConvertAll(items, item => item.Variable);
}
