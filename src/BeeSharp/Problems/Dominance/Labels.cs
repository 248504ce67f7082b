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
            List<Affine> compared = statement.Operands(Role.Compared);
            foreach (Affine amount in statement.Operands(Role.Amount)) isAmount[amount.Variable] = true;
            Affine first = compared.Find(x => !x.IsConstant);
            foreach (Affine x in compared.Where(x => !x.IsConstant))
            {
                classes[ClassOf(x.Variable)] = ClassOf(first.Variable);
                isAmount[x.Variable] |= x.Scale != 1 || x.Offset != first.Offset || x.IsNegated != first.IsNegated;
            }
        }
        for (int variable = 0; variable < classes.Length; variable++) isAmount[ClassOf(variable)] |= isAmount[variable];
    }

    public bool IsLabel(int variable) => !isAmount[ClassOf(variable)];

    /// <summary>One variable of its class.</summary>
    public int ClassOf(int variable)
    {
        while (classes[variable] != variable) variable = classes[variable] = classes[classes[variable]];
        return variable;
    }
}
