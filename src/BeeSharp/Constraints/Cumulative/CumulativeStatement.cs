using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>A resource that tasks share. With a capacity of 1 it is a machine.</summary>
internal sealed record CumulativeStatement(Activity[] Tasks, Affine Capacity) : Statement, IResource, IPropagated, ILinearized, IMeasured
{
    public bool AddsAtoms => true;

    public override void Visit(Scope scope) => scope.Add(Role.Amount, [Capacity, .. Tasks.SelectMany(task => task.Operands)]);

    public override void Draw(ProblemGraph graph)
    {
        int node = graph.Ordered(this, [Capacity]);
        foreach (Activity task in Tasks) graph.Part(node, task.Operands);
    }

    public void Load(Loader loader) => new ResourceLoader(loader).Add(Array.ConvertAll(Tasks, loader.Of), loader.Of(Capacity));

    // Rows over start times say next to nothing of a resource.
    public void AddRows(Linearization lp) { }

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new CumulativeInvariant(network, this);
}
