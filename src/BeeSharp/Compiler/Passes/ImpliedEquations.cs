using BeeSharp.Engines.Propagation;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Compiler;

/// <summary>
/// Finds equations that no single constraint shows. When n different integers share n values their sum is a constant, and eliminating
/// between that sum and the model's equations can leave a few of the integers alone. Elimination can also fix an integer, equate two,
/// or refute the model.
/// </summary>
internal static class ImpliedEquations
{
    public static void Post(Store store)
    {
        List<Equation> equations = [.. ModelPasses.OpenSums(store)
            .Where(linear => linear.Low == linear.High && store.IsTrue(linear.Guard))
            .Select(linear => Equation.Of(linear.Sum, linear.Low))];
        if (equations.Count == 0 || equations.Sum(equation => (long)equation.Terms.Length) > GaussianElimination.MaxWork / 4) return;

        var elimination = new GaussianElimination();
        List<Equation> found = [], totals = [];
        try
        {
            foreach (AllDifferent group in store.Live.OfType<AllDifferent>().Where(group => group.IsStrict)
                .TakeWhile(group => elimination.Spend(group.Items.Count)))
            {
                if (TotalOf(group) is not { } total) continue;
                HashSet<IntCell> own = [.. group.Items.Select(item => item.Root)];
                List<Equation> rows = elimination.Connected(equations, own);
                if (rows.Count == 0) continue;
                totals.Add(total);
                if (Shorten(total, own, rows, elimination) is { } shorter) found.Add(shorter);
            }
            found.AddRange(elimination.Run([.. equations, .. totals], (_, rows) => -rows).Where(row => row.Terms.Length <= 2));
        }
        catch (OverflowException)
        {
            // Coefficients that outgrow a long would not make a useful equation.
        }

        var known = new HashSet<string>(equations.Select(equation => equation.Key));
        foreach (Equation equation in found.Where(equation => !equation.IsTrivial && known.Add(equation.Key)))
        {
            store.Log.Fired(Rule.ImpliedEquation, store.Log.IsTracing ? equation.ToString() : "");
            store.Post(new Linear(Literal.True, new LinearSum().Add(equation.Terms), equation.Total, equation.Total));
        }
    }

    private static Equation? TotalOf(AllDifferent allDifferent)
    {
        if (allDifferent.Permuted() is not { } values) return null;
        var sum = new LinearSum();
        foreach (IntView item in allDifferent.Items) sum.Add(1, item);
        sum.Normalize();
        return Equation.Of(sum, values.Aggregate(Int128.Zero, (total, value) => total + value));
    }

    // Links between two rows go first, so that it does not matter how a sum was split;
    // then the total's commonest cells, which cancel the most.
    private static Equation? Shorten(Equation total, HashSet<IntCell> own, List<Equation> rows, GaussianElimination elimination)
    {
        long Priority(IntCell cell, int uses) => own.Contains(cell) ? uses : uses <= 2 ? int.MaxValue : 0;
        Equation rest = elimination.Run([total, .. rows], Priority, sparesFirst: true)[0];

        // If the factors are all alike, the terms that are left out may be the shorter half.
        if (Array.Find(rest.Terms, term => total.FactorOf(term.Cell) != 0).Cell is { } cell && rest.Without(cell, total) is var other
            && other.Terms.Length < rest.Terms.Length)
            rest = other;
        return 2 * rest.Terms.Length <= total.Terms.Length + 2 ? rest : null;
    }
}
