using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>The cell of a matrix.</summary>
internal sealed class MatrixElementInvariant : IntegerInvariant
{
    private const int Samples = 6;

    private readonly Affine row, column;
    private readonly long[] cells;

    public MatrixElementInvariant(Network network, MatrixElementStatement entry, bool mayDefine) : base(network, entry.Result, mayDefine)
    {
        (row, column, cells) = (entry.Row, entry.Column, entry.Cells);
        network.Watch(row.Variable, this);
        network.Watch(column.Variable, this);
    }

    protected override long Compute() => cells[Net.ValueOf(row) + Net.ValueOf(column)];

    // The target is mostly just a direction, so of a few cells in line the farthest that way is taken.
    protected override Proposal Toward(long target)
    {
        var (moved, kept) = column.IsConstant || (!row.IsConstant && Random.OneIn(2)) ? (row, column) : (column, row);
        int x = moved.Variable;
        (long Miss, long Value) best = (long.MaxValue, Net[x]);
        for (int i = 0; i < Samples; i++)
        {
            long value = Net.Nearest(x, Net.Min(x) + Random.Below(Net.Max(x) - Net.Min(x) + 1), upwards: true);
            long cell = cells[Net.ValueOf(kept) + moved.Given(value)];
            long miss = Violation > 0 ? Math.Abs(cell - target) : target > Compute() ? -cell : cell;
            if (miss < best.Miss && value != Net[x]) best = (miss, value);
        }
        return new(x, best.Value);
    }
}
