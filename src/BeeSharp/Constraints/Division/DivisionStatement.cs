using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The quotient and remainder of a dividend that is not negative and a positive divisor.</summary>
internal sealed record DivisionStatement(Affine Quotient, Affine Remainder, Affine Dividend, Affine Divisor)
    : Statement, IPropagated, ILinearized, IMeasured
{
    public override void Visit(Scope scope)
    {
        scope.Add(Role.Result | Role.Amount, Quotient, Remainder);
        scope.Add(Role.Amount, Dividend, Divisor);
    }

    public override void Draw(ProblemGraph graph) => graph.Ordered(this, [.. Operands()]);

    public void Load(Loader loader)
    {
        var (quotient, remainder, dividend, divisor) = (loader.Of(Quotient), loader.Of(Remainder), loader.Of(Dividend), loader.Of(Divisor));
        loader.Engine.Add(MonotonePropagator.Quotient(dividend, divisor, quotient), 12);
        Affine whole = loader.Engine.NewInteger(0, loader.Trail.Max(dividend));
        ProductStatement.Add(loader.Engine, divisor, quotient, whole);
        loader.Sums.Add(Atom.True, [(1, dividend), (-1, whole), (-1, remainder)], 0, 0);
        loader.Sums.AddBefore(Atom.True, remainder, 1, divisor);
    }

    // The relaxation does without it.
    public void AddRows(Linearization lp) { }

    public void AddInvariants(Network network, Func<int, bool> defines)
    {
        _ = new DivisionInvariant(network, this, isRemainder: false, defines(Quotient.Variable));
        _ = new DivisionInvariant(network, this, isRemainder: true, defines(Remainder.Variable));
    }
}
