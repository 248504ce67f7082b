using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Result >= f(x), where x is one of the keys, on bounds alone. For a function that turns at most once, such as abs, a square or a tariff,
/// that is nearly all there is to infer, and it needs no Boolean for each key. For any other it is weaker, but still right.
/// </summary>
/// <param name="result">What the function bounds.</param>
/// <param name="x">Its argument.</param>
/// <param name="keys">They rise.</param>
/// <param name="heights">The function at each key.</param>
internal sealed class LookupPropagator(Affine result, Affine x, long[] keys, long[] heights) : Propagator
{
    private const int Least = 0, Up = 1, Down = -1;

    // The key that last allowed the result's bound. It mostly still does.
    private int support;

    public override bool HasShortReasons => true;

    /// <summary>Whether the heights change direction at most once.</summary>
    public static bool Suits(IEnumerable<long> heights)
    {
        int[] slopes = [.. heights.Zip(heights.Skip(1), (a, b) => b.CompareTo(a)).Where(slope => slope != 0)];
        return slopes.Zip(slopes.Skip(1)).Count(pair => pair.First != pair.Second) <= 1;
    }

    public override void Watch(Watchers watchers)
    {
        watchers.OnMin(-result, this);
        watchers.OnBounds(x, this);
    }

    public override bool Propagate(Trail trail)
    {
        long most = trail.Max(result);
        int first = FirstFrom(trail.Min(x)), last = FirstFrom(trail.Max(x) + 1) - 1, low = first, high = last;
        while (low <= high && heights[low] > most) low++;
        while (low <= high && heights[high] > most) high--;
        trail.Charge(20 + (low - first + last - high) / 2);
        if (!Infer(trail, low < keys.Length ? x.AtLeast(keys[low]) : Atom.False, new(low, Up, most))) return false;
        if (!Infer(trail, x.AtMost(keys[high]), new(high, Down, most))) return false;
        if (low <= support && support <= high && heights[support] <= trail.Min(result)) return true;

        support = low;
        for (int i = low + 1; i <= high; i++)
            if (heights[i] < heights[support]) support = i;
        trail.Charge((high - low) / 2);
        return Infer(trail, result.AtLeast(heights[support]), new(support, Least, 0));
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (position, kind, most) = reason.Kept(data);
        if (kind == Least)
        {
            long needed = Needed(result, atom);
            AddEdge(position, Down, needed, reason);
            AddEdge(position, Up, needed, reason);
            return;
        }

        // The keys that were passed over are all too high, and so are those before them as far as the reason reaches.
        AddEdge(position - kind, -kind, most + 1, reason);
        reason.Add(result.AtMost(most));
    }

    private bool Infer(Trail trail, Atom atom, Note note) => trail.IsTrue(atom) || trail.Infer(atom, this, trail.Keep(note));

    private int FirstFrom(long value) => keys.AsSpan().BinarySearch(value) is var at && at < 0 ? ~at : at;

    // Adds the weakest bound that keeps x from the nearest key, that way from the position, at which the function is below the height.
    private void AddEdge(int position, int step, long height, Reason reason)
    {
        int start = position;
        while (position >= 0 && position < keys.Length && heights[position] >= height) position += step;
        reason.Charge(Math.Abs(position - start) / 2);
        if (position >= 0 && position < keys.Length) reason.Add(step == Up ? x.AtMost(keys[position] - 1) : x.AtLeast(keys[position] + 1));
    }
}
