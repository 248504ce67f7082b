using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Result = a * b.</summary>
internal sealed record ProductStatement(Affine Result, Affine A, Affine B) : Statement, IPropagated, ILinearized, IMeasured
{
    /// <summary>A propagator for each pair of signs that the factors can have. The operands are the engine's.</summary>
    public static void Add(LcgEngine engine, Affine a, Affine b, Affine product)
    {
        bool[] Signs(Affine x) => engine.Trail.Min(x) >= 0 ? [false] : engine.Trail.Max(x) <= 0 ? [true] : [false, true];
        foreach (bool negateA in Signs(a))
            foreach (bool negateB in Signs(b))
                engine.Add(MonotonePropagator.Product(negateA ? -a : a, negateB ? -b : b, negateA == negateB ? product : -product), 12);
        engine.Brancher.Lead(a.Variable);
        engine.Brancher.Lead(b.Variable);
    }

    public override void Visit(Scope scope)
    {
        scope.Add(Role.Result | Role.Amount, Result);
        scope.Add(Role.Amount, A, B);
    }

    public override void Draw(ProblemGraph graph) => graph.AddAmounts(graph.Ordered(this, [Result]), [A, B]);

    public void Load(Loader loader) => Add(loader.Engine, loader.Of(A), loader.Of(B), loader.Of(Result));

    // McCormick's envelope: the product of the distances of two factors from a bound of each is not negative.
    public void AddRows(Linearization lp)
    {
        var (a, b, product) = (lp.Loader.Of(A), lp.Loader.Of(B), lp.Loader.Of(Result));
        if (!lp.Rows.Fits([(1, a), (1, b), (1, product)])) return;
        foreach (var (x, y, sign) in (ReadOnlySpan<(Affine, Affine, long)>)[(a, b, 1), (-a, -b, 1), (-a, b, -1), (a, -b, -1)])
        {
            long leastX = lp.Trail.Min(x), leastY = lp.Trail.Min(y);
            lp.Rows.Add([(sign, product), (-leastY, x), (-leastX, y)], -Math.BigMul(leastX, leastY), null, isLazy: true);
        }
    }

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        _ = new ProductInvariant(network, this, defines(Result.Variable));
}
