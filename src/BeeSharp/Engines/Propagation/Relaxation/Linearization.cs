using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>The rows that each statement implies. Leaving one out only weakens the relaxation, so what is weak in it is left out.</summary>
internal sealed class Linearization(Loader loader, RowSet rows)
{
    // Past this many rows, clauses wait until they are violated.
    private const int MaxEagerClauses = 1500;

    private readonly Trail trail = loader.Engine.Trail;
    private readonly EqualityAtoms bits = loader.Equalities;

    /// <summary>The statements are loaded, and the engine is settled.</summary>
    public void Add(Statement[] statements, IEnumerable<int> costVariables)
    {
        // With the few bits that it lacks, a variable has exactly one value in the relaxation too.
        foreach (int variable in bits.Variables.Where(x => 2L * bits.Of(x).Count >= trail.Size(x)).ToList())
            foreach (long value in trail.Values(variable).ToList()) bits.Is(Affine.Of(variable), value);
        foreach (Statement statement in statements) Add(statement);
        rows.AddMtzRows(MtzRows.Find(statements));

        HashSet<int> costly = [.. costVariables];
        bool IsUsed(int variable) => rows.Mentions(variable) || costly.Contains(variable);
        bool UsesBits(int variable) => bits.Of(variable).Values.Any(bit => bit.Variable != variable && IsUsed(bit.Variable));
        foreach (AllDifferentStatement distinct in statements.OfType<AllDifferentStatement>())
        {
            // Where the items are only amounts, a column for each of their values would slow the simplex far more than it helps.
            Affine[] items = Of(distinct.Items);
            if (distinct.Except is null && !items.Any(item => UsesBits(item.Variable))) AddLeastSums(items);
            else AddDistinct(items, distinct.Except);
        }
        foreach (int variable in bits.Variables.Where(UsesBits).ToList()) AddValues(variable, IsUsed(variable));
    }

    private void Add(Statement statement)
    {
        trail.Charge(15);
        switch (statement)
        {
            case Clause s: AddClause(Of(s.Atoms), isLazy: s.Atoms.Length <= 2 || rows.EagerCount > MaxEagerClauses); break;
            case ConjunctionStatement s: AddGate(loader.Of(s.Result), Of(s.Inputs), s); break;
            case ParityStatement { Atoms.Length: 3 } s: AddOdd(Of(s.Atoms)); break;
            case AtMostOneStatement s: AddChoice(Of(s.Atoms), s.IsExact); break;
            case MemberStatement s: AddValue(loader.Of(s.Holds), loader.Of(s.Variable), s.Value); break;
            case LinearStatement s: AddSum(s); break;
            case MaximumStatement s: AddGreatest(loader.Of(s.Result), Of(s.Items)); break;
            case ProductStatement s: AddProduct(loader.Of(s.A), loader.Of(s.B), loader.Of(s.Result)); break;
            case ElementStatement s: AddSelection(s); break;
            case MatrixElementStatement s: AddEntry(loader.Of(s.Result), loader.Of(s.Row), loader.Of(s.Column), s.Cells); break;
            case CardinalityStatement s: AddTally(Of(s.Items), s); break;
            case MddStatement s: MddFlow.Add(loader, rows, loader.Diagrams.LayersOf(s)); break;
            case CircuitStatement s: AddTour(Of(s.Next)); break;
        }
    }

    private Atom[] Of(Atom[] atoms) => Array.ConvertAll(atoms, loader.Of);

    private Affine[] Of(Affine[] items) => Array.ConvertAll(items, loader.Of);

    private bool LacksBits(Atom atom) => !HasAllBits(Affine.Of(atom.Variable));

    private Affine Is(Affine x, long value) => rows.Indicator(bits.Is(x, value));

    private bool HasAllBits(Affine x) => trail.Size(x.Variable) <= 2 || bits.HasAll(x.Variable);

    // The order of two times, with a constant as large as the horizon, tells a relaxation nothing.
    private bool NeitherIsBoolean(int variable, int other) => trail.Size(variable) > 2 && trail.Size(other) > 2;

    private void AddClause(Atom[] atoms, bool isLazy)
    {
        if (Array.Exists(atoms, trail.IsTrue)) return;
        atoms = Array.FindAll(atoms, atom => !trail.IsFalse(atom));
        int lacking = atoms.Count(LacksBits);
        if (lacking == 0) rows.Add([.. atoms.Select(atom => (1L, rows.Indicator(atom)))], 1, null, isLazy);
        else if (lacking == 1 && atoms is [var a, var b]) AddImplication(LacksBits(a) ? (!b, a) : (!a, b));
    }

    private void AddImplication((Atom If, Atom Then) clause) =>
        rows.AddGuarded(rows.Indicator(clause.If), [(-1, Affine.Of(clause.Then.Side))], -clause.Then.Value, isLazy: true);

    private void AddGate(Atom result, Atom[] inputs, ConjunctionStatement gate)
    {
        if (gate.ImpliesInputs)
            foreach (Atom input in inputs) AddClause([!result, input], isLazy: true);
        if (gate.FollowsFromInputs) AddClause([result, .. inputs.Select(input => !input)], isLazy: true);
    }

    private void AddOdd(Atom[] atoms)
    {
        AddClause(atoms, isLazy: true);
        for (int i = 0; i < atoms.Length; i++) AddClause([.. atoms.Select((atom, k) => atom ^ k != i)], isLazy: true);
    }

    private void AddChoice(Atom[] atoms, bool isExact) =>
        rows.Add([.. atoms.Select(atom => (1L, rows.Indicator(atom)))], isExact ? 1 : null, 1);

    // Equi-propagation may have made the atom a bound of another integer, and then the value has a bit of its own besides.
    private void AddValue(Atom holds, Affine x, long value)
    {
        if (bits.Is(x, value) != holds) rows.Add([(1, rows.Indicator(holds)), (-1, Is(x, value))], 0, 0);
    }

    private void AddSum(LinearStatement sum)
    {
        Atom guard = loader.Of(sum.Guard);
        if (trail.IsFalse(guard)) return;
        var (terms, constant) = loader.Of(sum.Terms);
        (long, Affine)[] Parts(long sign) => Array.ConvertAll(terms, term => (sign * term.Factor, Affine.Of(term.Side)));
        if (trail.IsTrue(guard))
        {
            rows.Add(Parts(1), sum.Low - constant, sum.High - constant);
            return;
        }

        if (terms is [var a, var b] && NeitherIsBoolean(a.Variable, b.Variable)) return;
        if (sum.High is { } high) rows.AddGuarded(rows.Indicator(guard), Parts(1), high - constant, isLazy: true);
        if (sum.Low is { } low) rows.AddGuarded(rows.Indicator(guard), Parts(-1), constant - low, isLazy: true);
    }

    private void AddGreatest(Affine result, Affine[] items)
    {
        foreach (Affine item in items) rows.Add([(1, result), (-1, item)], 0, null, isLazy: items.Length > 2);
    }

    // McCormick's envelope: the product of the distances of two factors from a bound of each is not negative.
    private void AddProduct(Affine a, Affine b, Affine product)
    {
        if (!rows.Fits([(1, a), (1, b), (1, product)])) return;
        foreach (var (x, y, sign) in (ReadOnlySpan<(Affine, Affine, long)>)[(a, b, 1), (-a, -b, 1), (-a, b, -1), (a, -b, -1)])
        {
            long leastX = trail.Min(x), leastY = trail.Min(y);
            rows.Add([(sign, product), (-leastY, x), (-leastX, y)], -Math.BigMul(leastX, leastY), null, isLazy: true);
        }
    }

    private void AddSelection(ElementStatement selection)
    {
        Affine result = loader.Of(selection.Result), index = loader.Of(selection.Index);
        if (index.IsConstant)
        {
            int chosen = selection.Keys.BinarySearch(index.Offset);
            if (chosen >= 0) rows.Add([(1, result), (-1, loader.Of(selection.Items[chosen]))], 0, 0);
            return;
        }
        List<(long Key, Affine Item)> open = loader.OptionsOf(selection);
        bool isLookup = open.TrueForAll(option => option.Item.IsConstant);
        if (isLookup && !HasAllBits(index))
        {
            AddLowerHull(result, index, open.Select(option => (option.Key, option.Item.Offset)));
            AddLowerHull(-result, index, open.Select(option => (option.Key, -option.Item.Offset)));
            return;
        }
        (Affine IsChosen, Affine Item)[] options = [.. open.Select(option => (Is(index, option.Key), option.Item))];
        rows.Add([(-1, result), .. options.Select(option => (trail.Min(option.Item), option.IsChosen))], isLookup ? 0 : null, 0);
        if (isLookup) return;
        rows.Add([(-1, result), .. options.Select(option => (trail.Max(option.Item), option.IsChosen))], 0, null, isLazy: true);
        foreach (var (isChosen, item) in options)
        {
            if (item.IsConstant || NeitherIsBoolean(result.Variable, item.Variable)) continue;
            rows.AddGuarded(isChosen, [(1, item), (-1, result)], 0, isLazy: true);
            rows.AddGuarded(isChosen, [(-1, item), (1, result)], 0, isLazy: true);
        }
    }

    // The point (x, y) is one of these, which are in the order of x.
    private void AddLowerHull(Affine y, Affine x, IEnumerable<(long X, long Y)> points)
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

    // The result lies between the least and the greatest cell of the chosen row, and of the chosen column.
    private void AddEntry(Affine result, Affine row, Affine column, long[] cells)
    {
        foreach (var (line, place) in (ReadOnlySpan<(Affine, Affine)>)[(row, column), (column, row)])
        {
            long[] lines = [.. bits.Values(line)], places = [.. bits.Values(place)];
            if (places.Length == 0) return;
            trail.Charge(4L * lines.Length * places.Length);
            rows.Add([(-1, result), .. lines.Select(i => (places.Min(j => cells[i + j]), Is(line, i)))], null, 0);
            rows.Add([(-1, result), .. lines.Select(i => (places.Max(j => cells[i + j]), Is(line, i)))], 0, null, isLazy: true);
        }
    }

    private void AddLeastSums(Affine[] items)
    {
        items = Array.FindAll(items, item => !trail.IsFixed(item.Variable) && rows.Mentions(item.Variable));
        if (items.Length < 2) return;
        foreach (Affine[] side in (Affine[][])[items, Array.ConvertAll(items, item => -item)])
        {
            IEnumerable<long> LeastOf(Affine item) => trail.Rising(item.Side).Take(side.Length).Select(item.At);
            long[] least = [.. side.SelectMany(LeastOf).Distinct().Order().Take(side.Length)];
            trail.Charge(10L * side.Length * side.Length);
            if (least.Length == side.Length) rows.AddDistinct(side, least);
        }
    }

    private void AddDistinct(Affine[] items, long? except)
    {
        if (!Array.TrueForAll(items, HasAllBits)) return;
        ILookup<long, Affine> columns = items
            .SelectMany(item => bits.Values(item).ToList(), (item, value) => (value, Takes: Is(item, value)))
            .ToLookup(edge => edge.value, edge => edge.Takes);
        foreach (IGrouping<long, Affine> column in columns.Where(column => column.Key != except))
            rows.Add([.. column.Select(takes => (1L, takes))], except is null && columns.Count == items.Length ? 1 : null, 1);
    }

    private void AddTally(Affine[] items, CardinalityStatement tally)
    {
        foreach (var (total, value) in tally.Totals.Zip(tally.Values))
            rows.Add([(-1, loader.Of(total)), .. items.Select((item, i) => (tally.Weights[i], Is(item, value)))], 0, 0);
    }

    private void AddTour(Affine[] next) =>
        rows.AddTour(next.Length, [.. next.SelectMany((x, from) => bits.Values(x).ToList().Select(to => (from, (int)to, Is(x, to))))]);

    private void AddValues(int variable, bool isUsed)
    {
        Affine x = Affine.Of(variable);
        bool isWhole = HasAllBits(x);
        (long Value, Affine Holds)[] named = [.. bits.Of(variable).Select(bit => (bit.Key, rows.Indicator(bit.Value)))];
        if (trail.Size(variable) <= 2) named = [.. trail.Values(variable).ToList().Select(value => (value, Is(x, value)))];
        if (named.Length > 1) rows.Add([.. named.Select(bit => (1L, bit.Holds))], isWhole ? 1 : null, 1);
        if (!isUsed) return;
        if (isWhole)
        {
            rows.Add([(-1, x), .. named], 0, 0);
            return;
        }

        // It has one of the named values, or else lies anywhere within its bounds.
        var (min, max) = (trail.Min(x), trail.Max(x));
        rows.Add([(-1, x), .. named.Select(bit => (bit.Value - min, bit.Holds))], null, -min, isLazy: true);
        rows.Add([(-1, x), .. named.Select(bit => (bit.Value - max, bit.Holds))], -max, null, isLazy: true);
    }
}
