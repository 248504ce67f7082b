using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>The constraints that are about single values, and so use <see cref="EqualityAtoms"/> where those are affordable.</summary>
internal sealed class ValueLoader(LcgEngine engine, EqualityAtoms bits, LogicLoader logic, LinearLoader sums, ResourceLoader resources)
{
    // Past these, a Boolean for each value costs more than it gives.
    private const int MaxSharedValues = 128, MaxValuesPerItem = 8, MaxChannelled = 4096, ShortestCurve = 6, MaxKeysWithBits = 1 << 14;

    private readonly Trail trail = engine.Trail;
    private readonly List<(Affine Result, (Atom IsChosen, Affine Item)[] Options)> unlinked = [];

    public void AddDifferent(Atom guard, Affine x, Affine y)
    {
        trail.Charge(4);
        if (trail.IsFalse(guard) || trail.Max(x) < trail.Min(y) || trail.Max(y) < trail.Min(x)) return;
        if (trail.Size(y.Variable) < trail.Size(x.Variable)) (x, y) = (y, x);
        if (trail.Size(x.Variable) <= MaxSharedValues)
        {
            foreach (long value in bits.Values(x).Where(value => bits.Allows(y, value)).ToList())
                engine.AddClause(!guard, !bits.Is(x, value), !bits.Is(y, value));
            return;
        }
        Atom isLess = engine.NewBoolean(), isGreater = trail.IsTrue(guard) ? !isLess : engine.NewBoolean();
        engine.AddClause(!guard, isLess, isGreater);
        sums.AddBefore(isLess, x, 1, y);
        sums.AddBefore(isGreater, y, 1, x);
    }

    public void AddSelection(Affine result, Affine index, List<(long Key, Affine Item)> candidates)
    {
        if (IsCurve(index, candidates))
        {
            AddCurve(result, index, [.. candidates.Select(option => option.Key)], [.. candidates.Select(option => option.Item.Offset)]);
            return;
        }
        (Atom IsChosen, Affine Item)[] options = [.. candidates.Select(option => (bits.Is(index, option.Key), option.Item))];
        engine.AddClause([.. options.Select(option => option.IsChosen)]);
        foreach (var (isChosen, item) in options)
        {
            sums.AddBefore(isChosen, item, 0, result);
            sums.AddBefore(isChosen, result, 0, item);
        }
        if (options.Length <= 1) return;
        engine.Add(new ElementPropagator(trail, result, [.. options]), options.Length);
        engine.Add(new ElementPropagator(trail, -result, [.. options.Select(option => (option.IsChosen, -option.Item))]), options.Length);
        engine.Brancher.Follow(result.Variable);
        unlinked.Add((result, options));
    }

    public void AddEntry(Affine result, Affine row, Affine column, long[] cells)
    {
        if (trail.IsFixed(row.Variable)) (row, column) = (column, row);
        if (trail.IsFixed(column.Variable))
        {
            long offset = trail.Min(column);
            AddSelection(result, row, [.. bits.Values(row).Order().Select(index => (index, Affine.Constant(cells[index + offset])))]);
            return;
        }
        MatrixElementPropagator.Option[] rows = OptionsOf(row), columns = OptionsOf(column);
        trail.Charge(4L * rows.Length * columns.Length);
        foreach (int sign in (ReadOnlySpan<int>)[1, -1])
        {
            AddLines(sign > 0 ? result : -result, row, rows, columns, cells, sign);
            AddLines(sign > 0 ? result : -result, column, columns, rows, cells, sign);
        }
        engine.Brancher.Follow(result.Variable);
    }

    /// <summary>Where other constraints have given a selection's result value bits, lets those see the options too.</summary>
    public void LinkResults()
    {
        foreach (var (result, options) in unlinked)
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
        unlinked.Clear();
    }

    public void AddDistinct(Affine[] items, long? except)
    {
        double edges = items.Sum(item => (double)trail.Size(item.Variable));
        bool hasBits = edges <= items.Length * Math.Max(MaxSharedValues, (double)MaxValuesPerItem * items.Length) && edges <= 1 << 20;
        bool hasBounds = except is null && Array.TrueForAll(items, item => Math.Max(-trail.Min(item), trail.Max(item)) < 1L << 58);
        if (hasBits) AddColumns(items, except);
        if (hasBounds) resources.AddUnitJobs(items, isOptional: hasBits);
        if (hasBits || hasBounds) return;
        for (int j = 0; j < items.Length; j++)
            for (int i = 0; i < j; i++) AddDifferent(except is { } free ? !bits.Is(items[j], free) : Atom.True, items[i], items[j]);
    }

    /// <summary>Each total is a sum of value bits.</summary>
    public void AddTally(Affine[] items, long[] weights, long[] values, Affine[] totals)
    {
        for (int k = 0; k < values.Length; k++)
        {
            List<(long, Affine)> parts = [(-1, totals[k])];
            for (int i = 0; i < items.Length; i++)
                if (bits.Allows(items[i], values[k])) parts.Add((weights[i], logic.AsInteger(bits.Is(items[i], values[k]))));
            sums.Add(Atom.True, [.. parts], 0, 0);
            engine.Brancher.Follow(totals[k].Variable);
        }
    }

    public void AddTour(Affine[] next, bool nodesAreOptional)
    {
        Dictionary<int, Atom> ArcsOf(Affine x) => bits.Values(x).ToList().ToDictionary(to => (int)to, to => bits.Is(x, to));
        engine.Add(new CircuitPropagator(next, Array.ConvertAll(next, ArcsOf), nodesAreOptional), next.Length);
    }

    // If others have asked for all the index's bits, those cost nothing more, and see its holes.
    private bool IsCurve(Affine index, List<(long Key, Affine Item)> options) =>
        options.Count >= ShortestCurve && bits.Of(index.Variable).Count < options.Count
        && options.TrueForAll(option => option.Item.IsConstant)
        && (options.Count > MaxKeysWithBits || LookupPropagator.Suits(options.Select(option => option.Item.Offset)));

    private void AddCurve(Affine result, Affine x, long[] keys, long[] heights)
    {
        engine.Add(new LookupPropagator(result, x, keys, heights), keys.Length / 4);
        engine.Add(new LookupPropagator(-result, x, keys, Array.ConvertAll(heights, height => -height)), keys.Length / 4);
        engine.Brancher.Lead(x.Variable);
        engine.Brancher.Follow(result.Variable);
    }

    private MatrixElementPropagator.Option[] OptionsOf(Affine x)
    {
        MatrixElementPropagator.Option[] options =
            [.. bits.Values(x).Order().Select(index => new MatrixElementPropagator.Option(index, bits.Is(x, index)))];
        engine.AddClause([.. options.Select(option => option.IsChosen)]);
        return options;
    }

    // Before a line is chosen, each counts with its least cell.
    private void AddLines(Affine result, Affine line, MatrixElementPropagator.Option[] lines, MatrixElementPropagator.Option[] places,
        long[] cells, int sign)
    {
        if (engine.IsRefuted) return;
        engine.Add(new MatrixElementPropagator(result, line, lines, places, cells, sign), lines.Length + places.Length);
        Affine LeastOf(long index) => Affine.Constant(places.Min(place => sign * cells[index + place.Index]));
        (Atom IsChosen, Affine Least)[] floors = Array.ConvertAll(lines, option => (option.IsChosen, LeastOf(option.Index)));
        foreach (var (isChosen, least) in floors) sums.AddBefore(isChosen, least, 0, result);
        if (floors.Any(floor => floor.Least.Offset > trail.Min(result)))
            engine.Add(new ElementPropagator(trail, result, floors), floors.Length);
    }

    private void AddColumns(Affine[] items, long? except)
    {
        var columns = new Dictionary<long, List<Atom>>();
        foreach (Affine item in items)
        {
            foreach (long value in bits.Values(item).Where(value => value != except).ToList())
            {
                if (!columns.TryGetValue(value, out List<Atom>? column)) columns[value] = column = [];
                column.Add(bits.Is(item, value));
            }
        }
        if (except is null && columns.Count < items.Length) engine.AddClause();
        foreach (List<Atom> column in columns.Values)
            logic.AddChoice([.. column], isExact: except is null && columns.Count == items.Length);
    }
}
