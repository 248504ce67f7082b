using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>Of any two rectangles, one ends before the other begins, across or down.</summary>
internal sealed record NoOverlapNode(IntExpr[] X, IntExpr[] Y, IntExpr[] Widths, IntExpr[] Heights) : GlobalNode
{
    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => new NoOverlapNode(map(X), map(Y), map(Widths), map(Heights));

    // From left to right, each is compared with those that begin before it ends.
    public override bool Holds(Valuation values)
    {
        var (x, y, widths, heights) = (values[X], values[Y], values[Widths], values[Heights]);
        bool Before(int i, int j) => x[i] + widths[i] <= x[j] || y[i] + heights[i] <= y[j];
        int[] order = [.. Enumerable.Range(0, x.Length).OrderBy(i => x[i])];
        foreach (var (place, i) in order.Index())
        {
            foreach (int j in order.Skip(place + 1).TakeWhile(j => x[j] < x[i] + widths[i]))
            {
                values.Step();
                if (!Before(i, j) && !Before(j, i)) return false;
            }
        }
        return true;
    }

    protected override BoolExpr Expand() => AllPairs(X.Length, (i, j) =>
        Any(X[i] + Widths[i] <= X[j], X[j] + Widths[j] <= X[i], Y[i] + Heights[i] <= Y[j], Y[j] + Heights[j] <= Y[i]));
}
