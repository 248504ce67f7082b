using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using Option = BeeSharp.Kinds.MatrixElementPropagator.Option;

namespace BeeSharp.Kinds;

/// <summary>Result = cells[row + column]. That sum is always in range.</summary>
internal sealed record MatrixElementStatement(Affine Result, Affine Row, Affine Column, long[] Cells)
    : Statement, IPropagated, ILinearized, IMeasured
{
    public bool AddsAtoms => true;

    public override void Visit(Scope scope)
    {
        scope.Add(Role.Result | Role.Amount, Result);
        scope.Add(Role.Choice | Role.Amount, Row, Column);
    }

    public override void Draw(ProblemGraph graph) => graph.Ordered(this, [.. Operands()], graph.NumberOf(Cells));

    public void Load(Loader loader)
    {
        var (trail, result, row, column) = (loader.Trail, loader.Of(Result), loader.Of(Row), loader.Of(Column));
        if (trail.IsFixed(row.Variable)) (row, column) = (column, row);
        if (trail.IsFixed(column.Variable))
        {
            IEnumerable<long> rowsLeft = loader.Equalities.Values(row).Order();
            new ElementLoader(loader, result, row).Add([.. rowsLeft.Select(i => (i, Affine.Constant(Cells[i + trail.Min(column)])))]);
            return;
        }
        Option[] rows = OptionsOf(loader, row), columns = OptionsOf(loader, column);
        trail.Charge(4L * rows.Length * columns.Length);
        foreach (int sign in (ReadOnlySpan<int>)[1, -1])
        {
            AddLines(loader, sign > 0 ? result : -result, row, rows, columns, sign);
            AddLines(loader, sign > 0 ? result : -result, column, columns, rows, sign);
        }
        loader.Engine.Brancher.Follow(result.Variable);
    }

    // The result lies between the least and the greatest cell of the chosen row, and of the chosen column.
    public void AddRows(Linearization lp)
    {
        var (result, row, column) = (lp.Loader.Of(Result), lp.Loader.Of(Row), lp.Loader.Of(Column));
        foreach (var (line, place) in (ReadOnlySpan<(Affine, Affine)>)[(row, column), (column, row)])
        {
            long[] lines = [.. lp.Loader.Equalities.Values(line)], places = [.. lp.Loader.Equalities.Values(place)];
            if (places.Length == 0) return;
            lp.Trail.Charge(4L * lines.Length * places.Length);
            lp.Rows.Add([(-1, result), .. lines.Select(i => (places.Min(j => Cells[i + j]), lp.Is(line, i)))], null, 0);
            lp.Rows.Add([(-1, result), .. lines.Select(i => (places.Max(j => Cells[i + j]), lp.Is(line, i)))], 0, null, isLazy: true);
        }
    }

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        _ = new MatrixElementInvariant(network, this, defines(Result.Variable));

    private static Option[] OptionsOf(Loader loader, Affine x)
    {
        Option[] options = [.. loader.Equalities.Values(x).Order().Select(index => new Option(index, loader.Equalities.Is(x, index)))];
        loader.Engine.AddClause([.. options.Select(option => option.IsChosen)]);
        return options;
    }

    // Before a line is chosen, each counts with its least cell.
    private void AddLines(Loader loader, Affine result, Affine line, Option[] lines, Option[] places, int sign)
    {
        if (loader.Engine.IsRefuted) return;
        loader.Engine.Add(new MatrixElementPropagator(result, line, lines, places, Cells, sign), lines.Length + places.Length);
        Affine LeastOf(long index) => Affine.Constant(places.Min(place => sign * Cells[index + place.Index]));
        (Atom IsChosen, Affine Least)[] floors = Array.ConvertAll(lines, option => (option.IsChosen, LeastOf(option.Index)));
        foreach (var (isChosen, least) in floors) loader.Sums.AddBefore(isChosen, least, 0, result);
        if (floors.Any(floor => floor.Least.Offset > loader.Trail.Min(result)))
            loader.Engine.Add(new ElementPropagator(loader.Trail, result, floors), floors.Length);
    }
}
