using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Result ⇔ the variable has the value. Membership in a range needs no statement, since a bound is an atom.</summary>
internal sealed record MemberStatement(Atom Result, int Variable, long Value) : Statement, IReified, IPropagated, ILinearized, IMeasured
{
    public override void Visit(Scope scope)
    {
        scope.Add(Result);
        scope.Add(Role.Choice | Role.Compared, Affine.Of(Variable));
    }

    public override void Draw(ProblemGraph graph) => graph.AddValue(graph.Comparison(this, Result), [Affine.Of(Variable)], Value);

    public void Load(Loader loader) => loader.Equalities.Adopt(loader.Of(Result), loader.Of(Variable), Value);

    // Equi-propagation may have made the result a bound of another integer, and then the value has an atom of its own besides.
    public void AddRows(Linearization lp)
    {
        var (result, x) = (lp.Loader.Of(Result), lp.Loader.Of(Variable));
        if (lp.Loader.Equalities.Is(x, Value) != result) lp.Rows.Add([(1, lp.Rows.Indicator(result)), (-1, lp.Is(x, Value))], 0, 0);
    }

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        network.Watch(Variable, new MemberInvariant(network, this, defines(Result.Variable)));
}
