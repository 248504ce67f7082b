using System.Runtime.InteropServices;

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
internal sealed class Scope
{
    private const int LongestKept = 1 << 12;

    // Passes visit every statement of a problem, and a new list for each would be most of their cost.
    [ThreadStatic]
    private static Scope? spare;

    private readonly List<Affine> operands = [];
    private Role wanted;

    /// <summary>They are valid until this thread borrows others.</summary>
    public static ReadOnlySpan<Affine> Borrow(Statement statement, Role roles)
    {
        Scope scope = spare ?? new();
        (spare, scope.wanted) = (null, roles);
        scope.operands.Clear();
        statement.Visit(scope);
        if (scope.operands.Count <= LongestKept) spare = scope;
        return CollectionsMarshal.AsSpan(scope.operands);
    }

    public void Add(Role roles, params ReadOnlySpan<Affine> some)
    {
        if ((wanted & roles) == 0) return;
        foreach (Affine operand in some) operands.Add(operand);
    }

    public void Add(params ReadOnlySpan<Atom> atoms)
    {
        foreach (Atom atom in atoms) Add(Role.Amount, Affine.Of(atom.Side));
    }
}
