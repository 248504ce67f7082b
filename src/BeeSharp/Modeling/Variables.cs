namespace BeeSharp;

/// <summary>A <see cref="BoolVar"/> or an <see cref="IntVar"/>.</summary>
public interface IVariable
{
    /// <summary>The name, for output and messages. It need not be unique.</summary>
    string Name { get; }

    /// <summary>The values that it may take; 0 and 1 for a Boolean.</summary>
    Domain Domain { get; }

    internal Declaration Declaration { get; }
}

/// <summary>What a model knows of a variable besides its name and domain.</summary>
/// <param name="Index">The position in <see cref="Model.AllVariables"/>.</param>
/// <param name="IsHidden">A hidden variable is not printed, and solutions that differ only there count as one.</param>
/// <param name="Origin">Where a file declares it.</param>
internal readonly record struct Declaration(int Index, bool IsHidden, SourceSpan Origin);

/// <summary>A Boolean variable, made by <see cref="Model.NewBool(string)"/>.</summary>
public sealed class BoolVar : BoolExpr, IVariable
{
    private static readonly Domain ZeroOne = Domain.Range(0, 1);
    private readonly Declaration declaration;

    internal BoolVar(Model owner, string name, Declaration declaration) : base(Op.Variable, [], null, owner) =>
        (Name, this.declaration) = (name, declaration);

    /// <inheritdoc/>
    public string Name { get; }

    Domain IVariable.Domain => ZeroOne;

    Declaration IVariable.Declaration => declaration;
}

/// <summary>An integer variable, made by <see cref="Model.NewInt(string, long, long)"/>.</summary>
public sealed class IntVar : IntExpr, IVariable
{
    private readonly Declaration declaration;

    internal IntVar(Model owner, string name, Domain domain, Declaration declaration)
        : base(Op.Variable, domain.IsEmpty ? default : new Bounds(domain.Min, domain.Max), owner) =>
        (Name, Domain, this.declaration) = (name, domain, declaration);

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public Domain Domain { get; }

    Declaration IVariable.Declaration => declaration;
}
