using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Each total is the weight of the items that have the value beside it: a cardinality constraint, or the loads of bins.</summary>
internal sealed record CardinalityStatement(Affine[] Items, long[] Weights, long[] Values, Affine[] Totals)
    : Statement, ISummed, ICounting, IPropagated, ILinearized, IMeasured
{
    public bool ItemsDiffer => false;

    public bool AddsAtoms => true;

    public AtomSum[]? Sums()
    {
        const long Small = 1 << 20;
        bool IsSmall(long number) => Math.Abs(number) <= Small;
        if ((long)Items.Length * Values.Length > Small || !Weights.Concat(Values).All(IsSmall)
            || !Items.Concat(Totals).All(x => x.Scale == 1 && IsSmall(x.Offset))) return null;
        return [.. Values.Zip(Totals, (value, total) => new AtomSum(total.IsConstant ? [] : [new(1, -total.Side)],
            [.. Items.SelectMany((item, i) => new[] { (Weights[i], item.AtLeast(value)), (-Weights[i], item.AtLeast(value + 1)) })],
            total.Offset, total.Offset))];
    }

    public override void Visit(Scope scope)
    {
        scope.Add(Role.Result | Role.Amount, Totals);
        scope.Add(Role.Choice | Role.Compared, Items);
    }

    public override void Draw(ProblemGraph graph)
    {
        int node = graph.NewNode(this);
        graph.AddCompared(node, Items, Weights);
        foreach (var (value, total) in Values.Zip(Totals)) graph.AddValue(graph.Part(node, [total]), Items, value);
    }

    // Each total is a sum of equality atoms.
    public void Load(Loader loader)
    {
        var (bits, items) = (loader.Equalities, loader.Of(Items));
        foreach (var (value, total) in Values.Zip(loader.Of(Totals)))
        {
            List<(long, Affine)> parts = [(-1, total)];
            for (int i = 0; i < items.Length; i++)
                if (bits.Allows(items[i], value)) parts.Add((Weights[i], loader.Logic.AsInteger(bits.Is(items[i], value))));
            loader.Sums.Add(Atom.True, [.. parts], 0, 0);
            loader.Engine.Brancher.Follow(total.Variable);
        }
    }

    public void AddRows(Linearization lp)
    {
        Affine[] items = Array.ConvertAll(Items, lp.Loader.Of);
        foreach (var (total, value) in Totals.Zip(Values))
            lp.Rows.Add([(-1, lp.Loader.Of(total)), .. items.Select((item, i) => (Weights[i], lp.Is(item, value)))], 0, 0);
    }

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new CardinalityInvariant(network, this, defines);
}
