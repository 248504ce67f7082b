namespace BeeSharp.Modeling;

/// <summary>Checks assignments against a model as its user wrote it, including what is added to the model later.</summary>
/// <param name="model">Whose variables and constraints.</param>
/// <param name="subset">Only these constraints, if not null.</param>
/// <param name="given">Further conditions that a solution must meet.</param>
internal sealed class ModelChecker(Model model, IReadOnlyList<Constraint>? subset = null, IReadOnlyList<BoolExpr>? given = null)
{
    private readonly Evaluator evaluator = new();
    private readonly List<int> slots = [];

    /// <inheritdoc cref="Evaluator.OnWork"/>
    public Action<long>? OnWork { get => evaluator.OnWork; set => evaluator.OnWork = value; }

    /// <summary>
    /// The first variable whose value is outside its domain. <paramref name="values"/> follows <see cref="Model.AllVariables"/>.
    /// </summary>
    public IVariable? OutOfDomain(long[] values)
    {
        IReadOnlyList<IVariable> variables = model.Written.AllVariables;
        for (int i = 0; i < variables.Count; i++)
            if (!variables[i].Domain.Contains(values[i])) return variables[i];
        return null;
    }

    public List<Constraint> Broken(long[] values)
    {
        IReadOnlyList<Constraint> constraints = subset ?? model.Constraints;
        while (slots.Count < constraints.Count) slots.Add(evaluator.Add(constraints[slots.Count].Written.Condition));
        evaluator.Run(values);
        List<Constraint> broken = [];
        for (int i = 0; i < slots.Count; i++)
            if (!evaluator.Holds(slots[i])) broken.Add(constraints[i]);
        return broken;
    }

    /// <summary>What is wrong with the assignment, or null if it is a solution.</summary>
    public string? Fault(long[] values, IEnumerable<BoolExpr>? assumed = null)
    {
        if (OutOfDomain(values) is { } variable) return $"'{variable.Name}' is outside its domain";
        if (Broken(values) is [var broken, ..])
            return $"it breaks {broken.Label}" + (broken.Origin.IsKnown ? $" (line {broken.Origin.Line})" : "");
        bool Fails(BoolExpr condition) => Evaluator.Evaluate(condition, values) is not { IsOne: true };
        return (given ?? []).Concat(assumed ?? []).FirstOrDefault(Fails) is { } unmet ? $"it breaks {unmet}" : null;
    }
}
