namespace BeeSharp.Statements;

/// <summary>The variables of a statement, by their part in it. They may repeat, and the constant may be among them.</summary>
internal static class Scope
{
    public static Atom[] AtomsOf(Statement statement) => statement switch
    {
        Clause s => s.Atoms,
        Gate s => [s.Result, .. s.Inputs],
        Odd s => s.Atoms,
        Choice s => s.Atoms,
        HasValue s => [s.Holds],
        Sum s => [s.Guard],
        Different s => [s.Guard],
        _ => [],
    };

    public static Affine[] IntegersOf(Statement statement) => statement switch
    {
        HasValue s => [Affine.Of(s.Variable)],
        Different s => [s.X, s.Y],
        Greatest s => [s.Result, .. s.Items],
        Times s => [s.Result, s.A, s.B],
        Divided s => [s.Quotient, s.Remainder, s.Dividend, s.Divisor],
        Selection s => [s.Result, s.Index, .. s.Items],
        Entry s => [s.Result, s.Row, s.Column],
        Distinct s => s.Items,
        Tour s => s.Next,
        Tally s => [.. s.Totals, .. s.Items],
        Diagram s => [.. Columns(s, determined: true), .. Columns(s, determined: false)],
        Resource s => [s.Capacity, .. s.Tasks.SelectMany(task => new[] { task.Start, task.Duration, task.Demand })],
        Packing s => [.. s.Boxes.SelectMany(box => new[] { box.X, box.Y, box.Width, box.Height })],
        _ => [],
    };

    /// <summary>Each as often as it occurs. Its <see cref="Results"/> come first, and so does the atom that it may define.</summary>
    public static int[] Of(Statement statement)
    {
        Atom[] atoms = AtomsOf(statement);
        Affine[] integers = IntegersOf(statement);
        Addend[] terms = statement is Sum sum ? sum.Terms : [];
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
        Greatest s => [s.Result.Variable],
        Times s => [s.Result.Variable],
        Divided s => Of([s.Quotient, s.Remainder]),
        Selection s => [s.Result.Variable],
        Entry s => [s.Result.Variable],
        Tally s => Of(s.Totals),
        Diagram s => Of(Columns(s, determined: true)),
        _ => [],
    };

    /// <summary>Those whose values it treats as names, and not as amounts.</summary>
    public static int[] ByValue(Statement statement) => statement switch
    {
        HasValue s => [s.Variable],
        Different s => Of([s.X, s.Y]),
        Selection s => [s.Index.Variable],
        Entry s => Of([s.Row, s.Column]),
        Distinct s => Of(s.Items),
        Tour s => Of(s.Next),
        Tally s => Of(s.Items),
        Diagram s => Of(Columns(s, determined: false)),
        _ => [],
    };

    private static Affine[] Columns(Diagram diagram, bool determined) =>
        [.. diagram.Items.Where((_, position) => diagram.Determines(position) == determined)];

    private static int[] Of(Affine[] items) => Array.ConvertAll(items, item => item.Variable);
}
