using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

internal readonly record struct LevelEvent(Affine Time, Affine Change);

/// <summary>At no time do the changes so far add up to more than the capacity, which is not negative.</summary>
/// <remarks>The times, and the sum of all magnitudes, are far from overflow.</remarks>
internal sealed record ReservoirStatement(LevelEvent[] Events, Affine Capacity) : Statement, IPropagated, ILinearized, IMeasured
{
    public override void Visit(Scope scope)
    {
        scope.Add(Role.Amount, Capacity);
        foreach (var (time, change) in Events) scope.Add(Role.Amount, time, change);
    }

    public override void Draw(ProblemGraph graph)
    {
        int node = graph.Ordered(this, [Capacity]);
        foreach (var (time, change) in Events) graph.Part(node, [time, change]);
    }

    public void Load(Loader loader)
    {
        LevelEvent[] events = Array.ConvertAll(Events, each => new LevelEvent(loader.Of(each.Time), loader.Of(each.Change)));
        loader.Engine.Add(new ReservoirPropagator(events, loader.Of(Capacity)), 4L * events.Length);
        foreach (LevelEvent each in events) loader.Engine.Brancher.Lead(each.Time.Variable);
    }

    // The level after the last event is a sum of its own. Rows over the times say next to nothing.
    public void AddRows(Linearization lp) { }

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new ReservoirInvariant(network, this);
}
