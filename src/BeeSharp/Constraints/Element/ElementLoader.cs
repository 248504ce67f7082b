using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Chooses the propagators for one element, over the engine's variables.</summary>
internal sealed class ElementLoader(Loader loader, Affine result, Affine index)
{
    // Outside these, an atom for each value costs more than it gives.
    private const int MaxChannelled = 4096, ShortestLookup = 6, MaxKeysWithAtoms = 1 << 14;

    private readonly LcgEngine engine = loader.Engine;
    private readonly EqualityAtoms bits = loader.Equalities;

    public void Add(List<(long Key, Affine Item)> candidates)
    {
        if (SuitsBounds(candidates))
        {
            AddLookup([.. candidates.Select(option => option.Key)], [.. candidates.Select(option => option.Item.Offset)]);
            return;
        }
        (Atom IsChosen, Affine Item)[] options = [.. candidates.Select(option => (bits.Is(index, option.Key), option.Item))];
        engine.AddClause([.. options.Select(option => option.IsChosen)]);
        foreach (var (isChosen, item) in options)
        {
            loader.Sums.AddBefore(isChosen, item, 0, result);
            loader.Sums.AddBefore(isChosen, result, 0, item);
        }
        if (options.Length <= 1) return;
        engine.Add(new ElementPropagator(engine.Trail, result, [.. options]), options.Length);
        engine.Add(new ElementPropagator(engine.Trail, -result, [.. options.Select(each => (each.IsChosen, -each.Item))]), options.Length);
        engine.Brancher.Follow(result.Variable);
        loader.Defer(() => Channel(options));
    }

    // If others have asked for all the index's atoms, those cost nothing more, and see its holes.
    private bool SuitsBounds(List<(long Key, Affine Item)> options) =>
        options.Count >= ShortestLookup && bits.Of(index.Variable).Count < options.Count
        && options.TrueForAll(option => option.Item.IsConstant)
        && (options.Count > MaxKeysWithAtoms || LookupPropagator.Suits(options.Select(option => option.Item.Offset)));

    private void AddLookup(long[] keys, long[] heights)
    {
        engine.Add(new LookupPropagator(result, index, keys, heights), keys.Length / 4);
        engine.Add(new LookupPropagator(-result, index, keys, Array.ConvertAll(heights, height => -height)), keys.Length / 4);
        engine.Brancher.Lead(index.Variable);
        engine.Brancher.Follow(result.Variable);
    }

    // Where other constraints have given the result equality atoms, those should see the options too.
    private void Channel((Atom IsChosen, Affine Item)[] options)
    {
        long[] named = [.. bits.Of(result.Variable).Keys.Select(result.Given)];
        if (Array.TrueForAll(options, option => option.Item.IsConstant))
        {
            ILookup<long, Atom> sources = options.ToLookup(option => option.Item.Offset, option => option.IsChosen);
            foreach (long value in named) engine.AddClause([!bits.Is(result, value), .. sources[value]]);
        }
        else if ((long)named.Length * options.Length <= MaxChannelled)
        {
            foreach (long value in named)
                foreach (var (isChosen, item) in options) engine.AddClause(!isChosen, !bits.Is(result, value), bits.Is(item, value));
        }
    }
}
