using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// The successors, which lie in 0..n-1 and are different by other statements, make one tour. If nodes are optional, one that is its
/// own successor is left out.
/// </summary>
internal sealed record CircuitStatement(Affine[] Next, bool NodesAreOptional) : Statement, ITour, IPropagated, ILinearized, IImplicit
{
    public bool AddsAtoms => true;

    public int Rank => int.MaxValue;

    public override void Visit(Scope scope) => scope.Add(Role.Choice | Role.Amount, Next);

    public override void Draw(ProblemGraph graph) => graph.Ordered(this, Next, NodesAreOptional ? 1 : 0);

    public void Load(Loader loader)
    {
        var (bits, next) = (loader.Equalities, loader.Of(Next));
        Dictionary<int, Atom> ArcsOf(Affine x) => bits.Values(x).ToList().ToDictionary(to => (int)to, to => bits.Is(x, to));
        loader.Engine.Add(new CircuitPropagator(next, Array.ConvertAll(next, ArcsOf), NodesAreOptional), next.Length);
    }

    public void AddRows(Linearization lp) => lp.Rows.AddTour(Next.Length,
    [
        .. from node in Next.Select(lp.Loader.Of).Index()
           from to in lp.Loader.Equalities.Values(node.Item).ToList()
           select (node.Index, (int)to, lp.Is(node.Item, to)),
    ]);

    // The moves always keep a tour. A successor that is not theirs to set is violated where it differs from that.
    public bool Claim(NetworkPlan plan)
    {
        if (Next.Length == 0 || RouteFinder.Claim(plan, plan.Statements.IndexOf(this), this)) return true;
        HashSet<int> owned = [.. Variables().Where(variable => plan.Roles[variable] == VariableRole.Free)];
        foreach (int variable in owned) plan.Roles[variable] = VariableRole.Structured;
        plan.Tours.Add(this);
        plan.Claims.Add((StartOrder.Tours, (network, placeOf) => new TourMoves(network, this, owned.Contains, placeOf)));
        return true;
    }
}
