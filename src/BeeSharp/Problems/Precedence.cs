using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>Guard → later >= earlier + lag + terms: a sum, read as an order between two times, loads or depths.</summary>
internal readonly record struct Precedence(Atom Guard, Side Earlier, Side Later, long Lag, Addend[] Terms)
{
    /// <summary>Whether the sum fixes the difference, and so is no mere order.</summary>
    public bool IsExact { get; init; }

    /// <summary>The same with time running backwards.</summary>
    public Precedence Mirrored => this with { Earlier = -Later, Later = -Earlier };

    /// <summary>
    /// The lower bound of a sum, between two of its terms. They have one factor, which is 1 if there are others. Without an earlier
    /// term, it is a release date.
    /// </summary>
    public static Precedence Between(LinearStatement sum, Addend earlier, Addend later)
    {
        long lag = long.CreateSaturating(Arithmetic.Ceiling(sum.Low!.Value, later.Factor));
        Addend[] others = [.. sum.Terms.Where(term => term != later && term != earlier).Select(term => -term)];
        return new(sum.Guard, -earlier.Side, later.Side, lag, others) { IsExact = sum.Low == sum.High };
    }

    /// <summary>What a sum says if it is a difference of two sides.</summary>
    public static IEnumerable<Precedence> In(LinearStatement sum)
    {
        if (sum.Terms is not [var a, var b] || a.Factor != b.Factor) yield break;
        if (sum.Low is not null) yield return Between(sum, b, a);
        if (sum.High is not null) yield return Between(sum.Mirrored(), -b, -a);
    }
}
