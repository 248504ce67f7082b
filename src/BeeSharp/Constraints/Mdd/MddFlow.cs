using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The rows of a table or an automaton: one unit flows through its bundles. Every vertex of such a flow is a path.</summary>
/// <remarks>All are lazy: they are many, and few of them bind.</remarks>
internal static class MddFlow
{
    public static void Add(Loader loader, RowSet rows, MddLoader.Layer[] layers)
    {
        IEnumerable<(long, Affine)> Parts(long sign, IEnumerable<Atom> atoms) => atoms.Select(atom => (sign, rows.Indicator(atom)));

        Dictionary<long, Atom[]> inflows = new() { [0] = [Atom.True] };
        foreach (MddLoader.Layer layer in layers)
        {
            MddBundles bundles = layer.Bundles;
            foreach (var (node, leaving) in bundles.Leaving)
            {
                if (inflows[node].Length + leaving.Length > 2)
                    rows.Add([.. Parts(1, inflows[node]), .. Parts(-1, layer.Taken(leaving))], 0, 0, isLazy: true);
            }
            inflows = bundles.Entering.ToDictionary(node => node.Node, node => layer.Taken(node.Bundles));

            // A value is taken by some of the bundles that have it, and by all of those that have no other.
            foreach (var (value, supports) in bundles.Spelling)
            {
                (long, Affine) holds = (-1, rows.Indicator(loader.Equalities.Is(layer.Item, value)));
                int[] sole = Array.FindAll(supports, bundle => bundles[bundle].Count == 1);
                bool isExact = sole.Length == supports.Length;
                rows.Add([holds, .. Parts(1, layer.Taken(supports))], 0, isExact ? 0 : null, isLazy: true);
                if (!isExact && sole.Length > 0) rows.Add([holds, .. Parts(1, layer.Taken(sole))], null, 0, isLazy: true);
            }
            foreach (var (bundle, isTaken) in layer.IsTaken.Index().Where(bundle => bundles[bundle.Index].Count > 1))
            {
                IEnumerable<Atom> values = bundles[bundle].Select(edge => loader.Equalities.Is(layer.Item, edge.Value));
                rows.Add([(-1, rows.Indicator(isTaken)), .. Parts(1, values)], 0, null, isLazy: true);
            }
        }
    }
}
