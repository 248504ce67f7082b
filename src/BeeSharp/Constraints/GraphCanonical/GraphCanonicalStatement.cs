using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The symmetric matrix with this upper triangle is the least of its relabellings.</summary>
internal sealed record GraphCanonicalStatement(Affine[] Cells, int Order) : Statement, IPropagated, ILinearized, IMeasured
{
    public override void Visit(Scope scope) => scope.Add(Role.Amount, Cells);

    public override void Draw(ProblemGraph graph) => graph.Ordered(this, Cells);

    public void Load(Loader loader) =>
        loader.Engine.Add(new GraphCanonicalPropagator([.. Cells.Select(loader.Of)], new(Order, loader.Engine.Budget)), 4L * Cells.Length);

    // It only chooses among equal solutions, so it could raise no bound.
    public void AddRows(Linearization lp) { }

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new GraphCanonicalInvariant(network, this);
}
