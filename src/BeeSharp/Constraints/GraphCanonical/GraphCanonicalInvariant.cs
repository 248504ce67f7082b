using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>A matrix is canonical or it is not. The orders of neighbouring rows, which are posted beside it, show the way.</summary>
internal sealed class GraphCanonicalInvariant : Invariant
{
    private readonly Affine[] cells;
    private readonly MinimalityCheck check;

    public GraphCanonicalInvariant(Network network, GraphCanonicalStatement graph) : base(network)
    {
        (cells, check) = (graph.Cells, new(graph.Order, network.Budget));
        foreach (int variable in graph.Variables().Distinct()) network.Watch(variable, this);
    }

    public override double Update()
    {
        for (int i = 0; i < cells.Length; i++) check.Low[i] = check.High[i] = Net.ValueOf(cells[i]);
        return check.Find() ? 1 : 0;
    }

    public override Proposal ProposeRepair() =>
        Update() == 0 || cells[check.Conclusion.Cell].IsConstant
            ? default : Net.Propose(cells[check.Conclusion.Cell], check.Conclusion.Value);
}
