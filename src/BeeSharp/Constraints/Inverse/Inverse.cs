using BeeSharp.Compiler;

namespace BeeSharp.Kinds;

/// <summary>Two permutations that undo each other. They share one matrix of direct bits, so no constraint is left.</summary>
internal static class Inverse
{
    public static void Post(Store store, IntView[] forward, IntView[] backward)
    {
        foreach (IntView x in forward.Concat(backward)) store.Restrict(x, 0, forward.Length - 1, Rule.None);
        foreach (IntView x in forward.Concat(backward)) store.PreferDirect(x);
        Channel(store, forward, backward);
        Channel(store, backward, forward);

        // Implied, but the engines that read statements could not tell from the bits.
        if (!store.IsForStatements) return;
        store.Post(new AllDifferent([.. forward]));
        store.Post(new AllDifferent([.. backward]));
    }

    // Only within the bounds, so that narrow domains do not cost all pairs. The other direction covers the rest.
    private static void Channel(Store store, IntView[] from, IntView[] to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            for (long j = Math.Max(from[i].Min, 0); j <= Math.Min(from[i].Max, to.Length - 1); j++)
            {
                store.Budget.Charge(10);
                store.Equate(store.Is(from[i], j), store.Is(to[j], i), Rule.None);
            }
        }
    }
}
