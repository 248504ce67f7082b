using BeeSharp.Engines.Lp;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Linear rows over an engine's variables, on their way into a linear program. A row with numbers too large is left out.</summary>
internal sealed class RowSet(Loader loader)
{
    private const long MaxValue = 1L << 40, MaxMagnitude = 1L << 52;

    private readonly Trail trail = loader.Engine.Trail;
    private readonly Dictionary<int, int> columnOf = [];
    private readonly Dictionary<Atom, Affine> indicators = [];
    private readonly List<(int[] Columns, long[] Coefficients, long? Low, long? High, bool IsLazy)> rows = [];
    private readonly List<ISeparator> separators = [];

    /// <summary>The engine's variable for each column.</summary>
    public List<int> Variables { get; } = [];

    public int EagerCount { get; private set; }

    public int Count => rows.Count + separators.Count;

    public bool Mentions(int variable) => columnOf.ContainsKey(variable);

    /// <summary>1 if the atom holds, else 0. Where that is no linear function of its variable, it is a new Boolean with two rows.</summary>
    public Affine Indicator(Atom atom)
    {
        if (indicators.TryGetValue(atom, out Affine known)) return known;
        Affine indicator = loader.Logic.AsInteger(atom);
        if (indicator.IsConstant || indicator.Variable == atom.Variable) return indicator;
        (indicators[atom], indicators[!atom]) = (indicator, -indicator + 1);
        if (loader.Equalities.HasAll(atom.Variable))
        {
            Affine side = Affine.Of(atom.Side);
            long[] values = [.. loader.Equalities.Values(side).Where(value => value >= atom.Value)];
            Add([(-1, indicator), .. values.Select(value => (1L, loader.Logic.AsInteger(loader.Equalities.Is(side, value))))], 0, 0);
            return indicator;
        }
        AddGuarded(indicator, [(-1, Affine.Of(atom.Side))], -atom.Value, isLazy: false);
        AddGuarded(-indicator + 1, [(1, Affine.Of(atom.Side))], atom.Value - 1, isLazy: false);
        return indicator;
    }

    /// <summary>A lazy row enters the program only once a solution violates it.</summary>
    public void Add(IReadOnlyList<(long Factor, Affine X)> parts, Int128? low, Int128? high, bool isLazy = false)
    {
        if (!Fits(parts) || Int128.Abs(low ?? 0) > MaxMagnitude || Int128.Abs(high ?? 0) > MaxMagnitude) return;
        var (columns, coefficients, constant) = OverColumns(parts);
        if (columns.Length == 0) return;
        rows.Add((columns, coefficients, (long?)(low - constant), (long?)(high - constant), isLazy));
        EagerCount += isLazy ? 0 : 1;
    }

    /// <summary>Where the indicator is 1, the sum is at most the bound. Elsewhere it may reach its greatest value.</summary>
    public void AddGuarded(Affine indicator, IReadOnlyList<(long Factor, Affine X)> parts, Int128 bound, bool isLazy)
    {
        if (!Fits(parts)) return;
        Int128 excess = parts.Sum(part => part.Factor * (part.Factor > 0 ? trail.Max(part.X) : trail.Min(part.X))) - bound;
        if (excess > 0 && excess <= MaxValue) Add([.. parts, ((long)excess, indicator)], null, bound + excess, isLazy);
    }

    /// <summary>Each arc is given by a 0/1 view, which may be the constant 1.</summary>
    public void AddTour(int nodes, IEnumerable<(int From, int To, Affine IsUsed)> arcs) =>
        separators.Add(new SubtourSeparator(nodes, [.. arcs.Select(arc => new TourArc(arc.From, arc.To, OwnColumn(arc.IsUsed)))]));

    /// <summary>The items differ and are not fixed. The values are the least that they can take, one for each.</summary>
    public void AddDistinct(Affine[] items, long[] least)
    {
        if (Fits([.. items.Select(x => (1L, x))])) separators.Add(new DistinctSeparator(Array.ConvertAll(items, AsColumn), least));
    }

    /// <summary>The atoms are the problem's.</summary>
    public void AddAcyclicGraph(MtzGraph.Node[] nodes)
    {
        ScaledColumn ViewOf(Atom atom) => AsColumn(Indicator(loader.Of(atom)));
        FedNode Fed(MtzGraph.Node node) =>
            new(Array.ConvertAll(node.Inlets, inlet => new Inlet(inlet.From == MtzGraph.Outside
                ? Inlet.Outside : inlet.From, ViewOf(inlet.IsTaken))), ViewOf(node.IsAbsent));
        if (nodes.Length > 0) separators.Add(new InletSeparator(Array.ConvertAll(nodes, Fed)));
    }

    /// <summary>Whether every partial sum of these parts stays exact in the program.</summary>
    public bool Fits(IReadOnlyList<(long Factor, Affine X)> parts)
    {
        double magnitude = 0;
        foreach (var (factor, x) in parts)
        {
            double most = Math.Max(Math.Abs((double)trail.Lower(x.Side)), Math.Abs((double)trail.Upper(x.Side)));
            if (most > MaxValue) return false;
            magnitude += Math.Abs((double)factor) * (x.Scale * (most + 1) + Math.Abs((double)x.Offset));
        }
        return magnitude <= MaxMagnitude;
    }

    /// <summary>The parts fit.</summary>
    public (int[] Columns, long[] Coefficients, long Constant) OverColumns(IReadOnlyList<(long Factor, Affine X)> parts)
    {
        var (columns, coefficients) = (new List<int>(parts.Count), new List<long>(parts.Count));
        long constant = 0;
        foreach (var (factor, x) in parts)
        {
            bool isFixed = trail.IsFixed(x.Variable);
            constant += factor * (isFixed ? trail.Min(x) : x.Offset);
            if (isFixed) continue;
            columns.Add(ColumnOf(x.Variable));
            coefficients.Add(new Addend(factor * x.Scale, x.Side).SignedFactor);
        }
        trail.Charge(40 + 25L * parts.Count);
        return ([.. columns], [.. coefficients], constant);
    }

    /// <summary>Takes the cost of each column.</summary>
    public (LinearProgram Program, CutPool Pool) Build(long[] costs)
    {
        long[] low = [.. Variables.Select(variable => trail.Min(variable))];
        long[] high = [.. Variables.Select(variable => trail.Max(variable))];
        var program = new LinearProgram(low, high, costs, loader.Engine.Budget);
        var pool = new CutPool(program);
        foreach (var (columns, coefficients, least, most, isLazy) in rows)
        {
            if (isLazy) pool.AddLazyRow(columns, coefficients, least, most);
            else program.AddRow(columns, coefficients, least, most);
        }
        separators.ForEach(pool.Add);
        return (program, pool);
    }

    private int ColumnOf(int variable)
    {
        if (columnOf.TryAdd(variable, Variables.Count)) Variables.Add(variable);
        return columnOf[variable];
    }

    private ScaledColumn AsColumn(Affine x) =>
        x.IsConstant ? new(0, 0, x.Offset) : new(ColumnOf(x.Variable), new Addend(x.Scale, x.Side).SignedFactor, x.Offset);

    // A column whose value is that of the view.
    private int OwnColumn(Affine x)
    {
        if (!x.IsConstant && x == Affine.Of(x.Variable)) return ColumnOf(x.Variable);
        Atom copy = loader.Engine.NewBoolean();
        loader.Logic.AddGate(copy, [x.AtLeast(1)], impliesInputs: true, followsFromInputs: true);
        Add([(1, Affine.Of(copy.Variable)), (-1, x)], 0, 0);
        return ColumnOf(copy.Variable);
    }
}
