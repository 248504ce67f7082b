using BeeSharp.Kinds;

namespace BeeSharp.Problems;

/// <summary>
/// The variables whose values are mere names, such as colours or bins: they are only ever compared for equality. Those that are
/// compared with each other make a class, and a symmetry may permute the values of a class.
/// </summary>
internal sealed class Labels
{
    private const int MostValues = 256;

    private readonly int[] classes;
    private readonly bool[] isAmount;

    public Labels(Problem problem)
    {
        classes = [.. Enumerable.Range(0, problem.Domains.Length)];
        isAmount = Array.ConvertAll(problem.Domains, domain => domain.Count is <= 2 or > MostValues);
        foreach (Addend term in problem.Cost?.Terms ?? []) isAmount[term.Variable] = true;
        foreach (Statement statement in problem.Statements)
        {
            Affine[] compared = ComparedIn(statement);
            foreach (int variable in AmountsIn(statement, compared)) isAmount[variable] = true;
            Affine first = Array.Find(compared, x => !x.IsConstant);
            foreach (Affine x in compared.Where(x => !x.IsConstant))
            {
                classes[ClassOf(x.Variable)] = ClassOf(first.Variable);
                isAmount[x.Variable] |= x.Scale != 1 || x.Offset != first.Offset || x.IsNegated != first.IsNegated;
            }
        }
        for (int variable = 0; variable < classes.Length; variable++) isAmount[ClassOf(variable)] |= isAmount[variable];
    }

    /// <summary>What the statement only compares for equality, with each other or with constants.</summary>
    public static Affine[] ComparedIn(Statement statement) => statement switch
    {
        MemberStatement s => [Affine.Of(s.Variable)],
        NotEqualStatement s => [s.X, s.Y],
        AllDifferentStatement s => s.Items,
        CardinalityStatement s => s.Items,
        ElementStatement s => [s.Index],
        LinearStatement { Terms: [var a, var b] } s when s.Low == 0 && s.High == 0 && a.SignedFactor == -b.SignedFactor =>
            [Affine.Of(a.Variable), Affine.Of(b.Variable)],
        _ => [],
    };

    public bool IsLabel(int variable) => !isAmount[ClassOf(variable)];

    /// <summary>One variable of its class.</summary>
    public int ClassOf(int variable)
    {
        while (classes[variable] != variable) variable = classes[variable] = classes[classes[variable]];
        return variable;
    }

    private static IEnumerable<int> AmountsIn(Statement statement, Affine[] compared) => statement switch
    {
        MddStatement => [],
        _ when compared.Length == 0 => Scope.Of(statement),
        CardinalityStatement s => s.Totals.Select(total => total.Variable),
        ElementStatement s => s.Items.Append(s.Result).Select(x => x.Variable),
        _ => Scope.AtomsOf(statement).Select(atom => atom.Variable),
    };
}
