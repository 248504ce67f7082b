using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>What statements are made of.</summary>
internal static class Parts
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
        Resource s => [s.Capacity, .. s.Tasks.SelectMany(task => new[] { task.Start, task.Duration, task.Demand })],
        Packing s => [.. s.Boxes.SelectMany(box => new[] { box.X, box.Y, box.Width, box.Height })],
        _ => [],
    };

    /// <summary>Each variable as often as it occurs. Those that the statement could define come first.</summary>
    public static int[] VariablesOf(Statement statement)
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

    public static bool IsEquation(this Sum sum) => sum.Guard == Atom.True && sum.Low is not null && sum.Low == sum.High;

    /// <summary>The same sum with all signs turned.</summary>
    public static Sum Mirrored(this Sum sum) => new(sum.Guard, Array.ConvertAll(sum.Terms, term => -term), -sum.High, -sum.Low);

    /// <summary>The sum with an equal expression, terms plus a constant, in place of one of its terms' sides.</summary>
    public static Sum Replacing(this Sum sum, Addend replaced, IEnumerable<Addend> terms, Int128 constant)
    {
        Addend[] merged =
        [
            .. sum.Terms.Where(term => term != replaced).Concat(terms.Select(term => term with { Factor = term.Factor * replaced.Factor }))
                .Where(term => term.Variable != 0)
                .GroupBy(term => term.Variable, (variable, group) => Addend.Of(group.Sum(term => term.SignedFactor), variable))
                .Where(term => term.Factor != 0),
        ];
        return new(sum.Guard, merged, sum.Low - constant * replaced.Factor, sum.High - constant * replaced.Factor);
    }
}
