using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>Of any two rectangles, one ends before the other begins, across or down.</summary>
internal sealed class NoOverlap(IntView[] x, IntView[] y, IntView[] width, IntView[] height) : CoreConstraint, IStated
{
    // Areas, and sums of them, then stay far from overflow.
    private const long MaxMagnitude = 1 << 20;

    public override Stage Stage => Stage.Words;

    public bool CanBeStated =>
        x.Length < 1 << 16 && Array.TrueForAll([.. x, .. y, .. width, .. height], (IntView item) => item.Bounds.Magnitude < MaxMagnitude);

    public override Cost Foresee(Store store) => ComparisonLiterals.EstimatePairs(x) + ComparisonLiterals.EstimatePairs(y);

    public override void Watch(Store store)
    {
    }

    public override Outcome Decompose(Store store)
    {
        store.Budget.ExpectConstraints(2.5 * x.Length * x.Length);
        Literal IsLeft(int i, int j) => store.EndsBy(x[i], width[i], x[j]);
        Literal IsBelow(int i, int j) => store.EndsBy(y[i], height[i], y[j]);
        for (int j = 0; j < x.Length; j++)
            for (int i = 0; i < j; i++) store.Post(Conjunction.Clause(IsLeft(i, j), IsLeft(j, i), IsBelow(i, j), IsBelow(j, i)));
        return Outcome.Done;
    }

    public void State(StatementSink sink) => sink.Add(new NoOverlapStatement(
        [.. x.Select((_, i) =>
            new Rectangle(sink.AffineOf(x[i]), sink.AffineOf(y[i]), sink.AffineOf(width[i]), sink.AffineOf(height[i])))]));
}
