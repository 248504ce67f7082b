namespace BeeSharp.Problems;

/// <summary>
/// A simplified constraint as plain data, over numbered variables. All engines but the SAT solver work from statements. Each engine
/// has a small interface for them, and gets the decomposition of a statement that lacks it.
/// </summary>
internal abstract record Statement
{
    /// <summary>Leads to the user's constraint. What is derived from a statement has its id; one that a search adds has none.</summary>
    public int Id { get; set; } = -1;

    /// <summary>Reports each operand with its roles, as often as it occurs. What it computes or defines comes first.</summary>
    public abstract void Visit(Scope scope);

    /// <summary>Adds nodes and edges that a symmetry keeps only if it maps this statement to one that means the same.</summary>
    public abstract void Draw(ProblemGraph graph);

    /// <summary>Those that have any of the roles. Constants may be among them.</summary>
    public List<Affine> Operands(Role roles = Role.Any) => [.. Scope.Borrow(this, roles)];

    public int[] Variables(Role roles = Role.Any)
    {
        ReadOnlySpan<Affine> operands = Scope.Borrow(this, roles);
        var variables = new int[operands.Length];
        for (int i = 0; i < variables.Length; i++) variables[i] = operands[i].Variable;
        return variables;
    }

    /// <summary>Itself if it has the interface, and else its decomposition.</summary>
    public IEnumerable<T> As<T>() => this switch
    {
        T own => [own],
        IDecomposed whole => whole.Decompose().SelectMany(part => (part with { Id = Id }).As<T>()),
        _ => throw new NotSupportedException($"{GetType().Name} is neither {typeof(T).Name} nor {nameof(IDecomposed)}."),
    };
}

/// <summary>A statement that need hold only where its guard does.</summary>
internal abstract record GuardedStatement(Atom Guard) : Statement;

/// <summary>A statement that says when an atom holds.</summary>
internal interface IReified
{
    Atom Result { get; }
}

internal interface IDecomposed
{
    /// <summary>Simpler statements over the same variables that together mean the same.</summary>
    IEnumerable<Statement> Decompose();
}
