using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.State;

/// <summary>A variable should move to a value, or at least towards it. The default, about the constant 0, is no wish.</summary>
internal readonly record struct Wish(int Variable, long Value)
{
    public bool IsNone => Variable == 0;

    public static Wish For(Atom atom) => new(atom.Variable, atom.IsUpper ? -atom.Value : atom.Value);
}
