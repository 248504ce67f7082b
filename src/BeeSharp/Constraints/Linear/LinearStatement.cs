using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Guard → low &lt;= the sum &lt;= high. No variable occurs twice, and a bound that says nothing is null.</summary>
internal sealed record LinearStatement(Atom Guard, Addend[] Terms, Int128? Low, Int128? High)
    : GuardedStatement(Guard), IPropagated, ILinearized, IMeasured
{
    public bool IsEquation => Guard == Atom.True && Low is not null && Low == High;

    private bool EquatesTwo => Terms is [var a, var b] && Low == 0 && High == 0 && a.SignedFactor == -b.SignedFactor;

    /// <summary>The same with all signs turned.</summary>
    public LinearStatement Mirrored() => this with { Terms = Array.ConvertAll(Terms, term => -term), Low = -High, High = -Low };

    /// <summary>The same with an equal expression, terms plus a constant, in place of one term's side.</summary>
    public LinearStatement Replacing(Addend replaced, IEnumerable<Addend> terms, Int128 constant)
    {
        Addend[] merged =
        [
            .. Terms.Where(term => term != replaced).Concat(terms.Select(term => term with { Factor = term.Factor * replaced.Factor }))
                .Where(term => term.Variable != 0)
                .GroupBy(term => term.Variable, (variable, group) => Addend.Of(group.Sum(term => term.SignedFactor), variable))
                .Where(term => term.Factor != 0),
        ];
        return this with { Terms = merged, Low = Low - constant * replaced.Factor, High = High - constant * replaced.Factor };
    }

    public override void Visit(Scope scope)
    {
        scope.Add(Guard);
        Role role = EquatesTwo ? Role.Compared : Role.Amount;
        foreach (Addend term in Terms) scope.Add(role, Affine.Of(term.Variable));
    }

    public override void Draw(ProblemGraph graph)
    {
        if (EquatesTwo && graph.Labels.IsLabel(Terms[0].Variable))
        {
            graph.Comparison(this, Guard);
            return;
        }
        DrawUpperBound(graph);
        if (Low is not null) Mirrored().DrawUpperBound(graph);
    }

    public void Load(Loader loader)
    {
        Atom guard = loader.Of(Guard);
        if (loader.Trail.IsFalse(guard)) return;
        var (terms, constant) = loader.Of(Terms);
        loader.Sums.Add(guard, terms, Low - constant, High - constant);
    }

    public void AddRows(Linearization lp)
    {
        Atom guard = lp.Loader.Of(Guard);
        if (lp.Trail.IsFalse(guard)) return;
        var (terms, constant) = lp.Loader.Of(Terms);
        (long, Affine)[] Parts(long sign) => Array.ConvertAll(terms, term => (sign * term.Factor, Affine.Of(term.Side)));
        if (lp.Trail.IsTrue(guard))
        {
            lp.Rows.Add(Parts(1), Low - constant, High - constant);
            return;
        }

        if (terms is [var a, var b] && lp.NeitherIsBoolean(a.Variable, b.Variable)) return;
        if (High is { } high) lp.Rows.AddGuarded(lp.Rows.Indicator(guard), Parts(1), high - constant, isLazy: true);
        if (Low is { } low) lp.Rows.AddGuarded(lp.Rows.Indicator(guard), Parts(-1), constant - low, isLazy: true);
    }

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        _ = Array.FindAll(Terms, term => IsEquation && defines(term.Variable)) switch
        {
            [var only] => new EquationInvariant(network, this, only),
            [{ IsNegated: false } a, var b] => new DeviationInvariant(network, this, shortfall: a.Variable, excess: b.Variable),
            [var a, var b] => new DeviationInvariant(network, this, shortfall: b.Variable, excess: a.Variable),
            _ => (Invariant)new LinearInvariant(network, this, defines(Guard.Variable)),
        };

    private void DrawUpperBound(ProblemGraph graph)
    {
        if (High is not { } room) return;
        foreach (var (factor, side) in Terms) room -= Math.BigMul(factor, graph.Min(side));
        int node = graph.NewNode(this, (long)(room >> 64), long.CreateTruncating(room));
        if (Guard != Atom.True) graph.AddAtoms(node, ProblemGraph.Tag.Guard, Guard);
        graph.AddTerms(node, Terms);
    }
}
