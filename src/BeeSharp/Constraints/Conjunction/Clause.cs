using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>One of the atoms holds.</summary>
internal sealed record Clause(Atom[] Atoms) : Statement, IPropagated, ILinearized, IMeasured
{
    public override void Visit(Scope scope) => scope.Add(Atoms);

    public override void Draw(ProblemGraph graph) => graph.AddAtoms(graph.NewNode(this), ProblemGraph.Tag.Member, Atoms);

    public void Load(Loader loader) => loader.Engine.AddClause(loader.Of(Atoms));

    public void AddRows(Linearization lp) => lp.AddClause(lp.Loader.Of(Atoms));

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new CountInvariant(network, Atoms, 1, most: int.MaxValue);
}
