using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>A variable should move to a value, or at least towards it. The default, about the constant 0, is no proposal.</summary>
internal readonly record struct Proposal(int Variable, long Value)
{
    public bool IsNone => Variable == 0;

    public static Proposal For(Atom atom) => new(atom.Variable, atom.IsUpper ? -atom.Value : atom.Value);
}
