using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <inheritdoc cref="IMaximum"/>
internal sealed record MaximumStatement(Affine Result, Affine[] Items) : Statement, IMaximum, IPropagated, ILinearized, IMeasured
{
    public override void Visit(Scope scope)
    {
        scope.Add(Role.Result | Role.Amount, Result);
        scope.Add(Role.Amount, Items);
    }

    public override void Draw(ProblemGraph graph) => graph.AddAmounts(graph.Ordered(this, [Result]), Items);

    public void Load(Loader loader)
    {
        var (result, items) = (loader.Of(Result), loader.Of(Items));
        foreach (Affine item in items) loader.Sums.AddBefore(Atom.True, item, 0, result);
        loader.Engine.Add(new MaximumPropagator(result, items), items.Length);
        loader.Engine.Brancher.Follow(result.Variable);
    }

    public void AddRows(Linearization lp)
    {
        Affine result = lp.Loader.Of(Result);
        foreach (Affine item in Items) lp.Rows.Add([(1, result), (-1, lp.Loader.Of(item))], 0, null, isLazy: Items.Length > 2);
    }

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        _ = new MaximumInvariant(network, this, defines(Result.Variable));
}
