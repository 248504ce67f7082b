using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The index is one of the keys, which rise, and the result is the item beside that key. Items are often all constants.</summary>
internal sealed record ElementStatement(Affine Result, Affine Index, long[] Keys, Affine[] Items)
    : Statement, IElement, IPropagated, ILinearized, IMeasured
{
    public bool AddsAtoms => true;

    public override void Visit(Scope scope)
    {
        scope.Add(Role.Result | Role.Amount, Result);
        scope.Add(Role.Choice | Role.Compared, Index);
        scope.Add(Role.Amount, Items);
    }

    public override void Draw(ProblemGraph graph)
    {
        int node = graph.Comparison(this, Atom.True);
        graph.AddAmounts(node, [Result]);
        foreach (var (key, item) in Keys.Zip(Items)) graph.AddValue(graph.Part(node, [item]), [Index], key);
    }

    public void Load(Loader loader) => new ElementLoader(loader, loader.Of(Result), loader.Of(Index)).Add(OptionsIn(loader));

    public void AddRows(Linearization lp)
    {
        var (rows, trail, result, index) = (lp.Rows, lp.Trail, lp.Loader.Of(Result), lp.Loader.Of(Index));
        if (index.IsConstant)
        {
            int chosen = Keys.BinarySearch(index.Offset);
            if (chosen >= 0) rows.Add([(1, result), (-1, lp.Loader.Of(Items[chosen]))], 0, 0);
            return;
        }
        List<(long Key, Affine Item)> open = OptionsIn(lp.Loader);
        bool isLookup = open.TrueForAll(option => option.Item.IsConstant);
        if (isLookup && !lp.HasAllBits(index))
        {
            AddLowerHull(rows, result, index, open.Select(option => (option.Key, option.Item.Offset)));
            AddLowerHull(rows, -result, index, open.Select(option => (option.Key, -option.Item.Offset)));
            return;
        }
        (Affine IsChosen, Affine Item)[] options = [.. open.Select(option => (lp.Is(index, option.Key), option.Item))];
        rows.Add([(-1, result), .. options.Select(option => (trail.Min(option.Item), option.IsChosen))], isLookup ? 0 : null, 0);
        if (isLookup) return;
        rows.Add([(-1, result), .. options.Select(option => (trail.Max(option.Item), option.IsChosen))], 0, null, isLazy: true);
        foreach (var (isChosen, item) in options)
        {
            if (item.IsConstant || lp.NeitherIsBoolean(result.Variable, item.Variable)) continue;
            rows.AddGuarded(isChosen, [(1, item), (-1, result)], 0, isLazy: true);
            rows.AddGuarded(isChosen, [(-1, item), (1, result)], 0, isLazy: true);
        }
    }

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        _ = new ElementInvariant(network, this, defines(Result.Variable));

    // The point (x, y) is one of these, which are in the order of x.
    private static void AddLowerHull(RowSet rows, Affine y, Affine x, IEnumerable<(long X, long Y)> points)
    {
        List<(long X, long Y)> hull = [];
        foreach (var point in points)
        {
            while (hull is [.., var a, var b] && Math.BigMul(b.Y - a.Y, point.X - b.X) >= Math.BigMul(point.Y - b.Y, b.X - a.X))
                hull.RemoveAt(hull.Count - 1);
            hull.Add(point);
        }
        foreach (var (a, b) in hull.Zip(hull.Skip(1)))
        {
            long run = b.X - a.X, rise = b.Y - a.Y;
            rows.Add([(run, y), (-rise, x)], Math.BigMul(run, a.Y) - Math.BigMul(rise, a.X), null, isLazy: hull.Count > 3);
        }
    }

    /// <summary>The keys that the index can still take, with their items.</summary>
    private List<(long Key, Affine Item)> OptionsIn(Loader loader)
    {
        Affine index = loader.Of(Index);
        int from = Keys.BinarySearch(loader.Trail.Min(index)) is var at && at < 0 ? ~at : at;
        var options = new List<(long, Affine)>();
        for (int i = from; i < Keys.Length && Keys[i] <= loader.Trail.Max(index); i++)
            if (loader.Equalities.Allows(index, Keys[i])) options.Add((Keys[i], loader.Of(Items[i])));
        return options;
    }
}
