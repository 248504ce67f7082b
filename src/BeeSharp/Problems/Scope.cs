namespace BeeSharp.Problems;

/// <summary>What a statement does with an operand.</summary>
[Flags]
internal enum Role
{
    /// <summary>The order of its values matters, so a symmetry may not rename them.</summary>
    Amount = 1,

    /// <summary>The statement computes it from the others.</summary>
    Result = 2,

    /// <summary>It chooses between things, so each of its values is a case of its own.</summary>
    Choice = 4,

    /// <summary>It is compared for equality, with constants and with the other operands of this role.</summary>
    Compared = 8,

    Any = Amount | Result | Choice | Compared,
}

/// <summary>Collects those operands of a statement that have any of some roles.</summary>
internal sealed class Scope(Role wanted)
{
    public List<Affine> Operands { get; } = [];

    public void Add(Role roles, params ReadOnlySpan<Affine> operands)
    {
        if ((wanted & roles) != 0) Operands.AddRange(operands);
    }

    public void Add(params ReadOnlySpan<Atom> atoms)
    {
        foreach (Atom atom in atoms) Add(Role.Amount, Affine.Of(atom.Side));
    }
}
