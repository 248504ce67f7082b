using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Compiler;

/// <summary>
/// Passes the bounds on a sum to the integer that an equation makes its name. If x &lt; y and gap = y - x, the gap is positive,
/// which the bounds of x and y do not show.
/// </summary>
internal static class NamedSums
{
    // Of the sums over the same integers. Trying all could take quadratic time.
    private const int MostTried = 4;

    public static void Bound(Store store)
    {
        List<Linear> sums = ModelPasses.OpenSums(store).FindAll(linear => store.IsTrue(linear.Guard)), found = [];
        List<Linear> equations = sums.FindAll(linear =>
            linear.Low == linear.High && linear.Sum.Range() is var (min, max) && max - min < LinearSum.Infinity);
        if (equations.Count == 0) return;
        ILookup<long, Linear> byCells = sums.Where(linear => linear.Low < linear.High).ToLookup(linear => Fingerprint(linear.Sum.Terms));
        foreach (Linear equation in equations)
        {
            long whole = Fingerprint(equation.Sum.Terms);
            foreach (Term name in equation.Sum.Terms)
                if (unchecked(whole - Fingerprint(name)) is var rest && byCells.Contains(rest))
                    found.AddRange(byCells[rest].Take(MostTried).Select(bounded => BoundOn(name, equation, bounded)).OfType<Linear>());
        }
        foreach (Linear bound in found)
        {
            store.Log.Fired(Rule.NamedSum, "passes a sum's bounds to its name");
            store.Post(bound);
        }
    }

    /// <summary>Null unless the equation's other terms are a multiple of the bounded sum, and that says something new.</summary>
    private static Linear? BoundOn(Term name, Linear equation, Linear bounded)
    {
        Term[] rest = Array.FindAll([.. equation.Sum.Terms], term => term != name);
        Span<Term> terms = bounded.Sum.Terms;
        if (rest.Length != terms.Length) return null;
        Int128 multiple = rest[0].Factor / terms[0].Factor;
        for (int i = 0; i < rest.Length; i++)
            if (rest[i].Cell != terms[i].Cell || rest[i].Factor != multiple * terms[i].Factor) return null;

        Int128 one = equation.Low - multiple * bounded.Low, other = equation.Low - multiple * bounded.High;
        var (low, high) = (Int128.Min(one, other), Int128.Max(one, other));
        return low > name.Min || high < name.Min + name.Span ? new(Literal.True, new LinearSum().Add(name), low, high) : null;
    }

    // It adds up over the cells, so that one of them can be taken out again.
    private static long Fingerprint(params ReadOnlySpan<Term> terms)
    {
        unchecked
        {
            long total = 0;
            foreach (Term term in terms)
            {
                long spread = term.Cell.Id * 0x2545F4914F6CDD1D;
                total += spread * (spread >>> 32);
            }
            return total;
        }
    }
}
