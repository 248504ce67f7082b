using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>The items equal one of the rows.</summary>
internal sealed record TableNode(IntExpr[] Items, long[][] Rows) : GlobalNode
{
    public override IEnumerable<(IntExpr[], Interval)> Ranges =>
        from column in Items.Index()
        where column.Item.IsOpen
        select (new[] { column.Item }, Interval.Hull(Rows.Select(row => row[column.Index])));

    public override double ExpansionSize => (double)Items.Length * Rows.Length;

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => this with { Items = map(Items) };

    public override bool Holds(Valuation values)
    {
        long[] tuple = Array.ConvertAll(values[Items], long.CreateSaturating);
        return Array.Exists(Rows, row => row.AsSpan().SequenceEqual(tuple));
    }

    protected override BoolExpr Expand() => Any(Rows.Select(row => All(Items.Select((item, i) => item == row[i]))));
}
