namespace BeeSharp.Statements;

/// <summary>The variables of a statement, by their part in it. They may repeat, and the constant may be among them.</summary>
internal static class Scope
{
    public static IEnumerable<int> Of(Statement statement) => statement switch
    {
        Clause s => Of(s.Atoms),
        Gate s => Of([s.Result, .. s.Inputs]),
        Odd s => Of(s.Atoms),
        Choice s => Of(s.Atoms),
        HasValue s => [s.Holds.Variable, s.Variable],
        Sum s => s.Terms.Select(term => term.Variable).Append(s.Guard.Variable),
        Different s => [s.Guard.Variable, s.X.Variable, s.Y.Variable],
        Greatest s => Of([s.Result, .. s.Items]),
        Times s => Of([s.Result, s.A, s.B]),
        Divided s => Of([s.Quotient, s.Remainder, s.Dividend, s.Divisor]),
        Selection s => Of([s.Result, s.Index, .. s.Items.Where(item => !item.IsConstant)]),
        Entry s => Of([s.Result, s.Row, s.Column]),
        Distinct s => Of(s.Items),
        Tour s => Of(s.Next),
        Tally s => Of([.. s.Items, .. s.Totals]),
        Resource s => s.Tasks.SelectMany(task => Of([task.Start, task.Duration, task.Demand])).Append(s.Capacity.Variable),
        Packing s => s.Boxes.SelectMany(box => Of([box.X, box.Y, box.Width, box.Height])),
        _ => throw new ArgumentException($"{statement} has no known scope.", nameof(statement)),
    };

    /// <summary>Those that it computes from the others.</summary>
    public static IEnumerable<int> Results(Statement statement) => statement switch
    {
        Greatest s => [s.Result.Variable],
        Times s => [s.Result.Variable],
        Divided s => Of([s.Quotient, s.Remainder]),
        Selection s => [s.Result.Variable],
        Entry s => [s.Result.Variable],
        Tally s => Of(s.Totals),
        _ => [],
    };

    /// <summary>Those whose values it treats as names, and not as amounts.</summary>
    public static IEnumerable<int> ByValue(Statement statement) => statement switch
    {
        HasValue s => [s.Variable],
        Different s => Of([s.X, s.Y]),
        Selection s => [s.Index.Variable],
        Entry s => Of([s.Row, s.Column]),
        Distinct s => Of(s.Items),
        Tour s => Of(s.Next),
        Tally s => Of(s.Items),
        _ => [],
    };

    private static IEnumerable<int> Of(Atom[] atoms) => atoms.Select(atom => atom.Variable);

    private static IEnumerable<int> Of(Affine[] items) => items.Select(item => item.Variable);
}
