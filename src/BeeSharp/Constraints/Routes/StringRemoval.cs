using BeeSharp.Engines.LocalSearch;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// The ruin of "slack induction by string removals" (Christiaens and Vanden Berghe 2020): it takes strings of stops out of the routes that
/// pass near one stop, which leaves room in just those routes that could trade stops.
/// </summary>
internal sealed class StringRemoval(Fleet fleet, RoutePlan plan, RouteCosts costs, RandomSource random)
{
    private const double MeanRemoved = 7, LongestString = 10;

    // So many stops that are out already get another chance.
    private const int MostGuests = 10;

    private readonly IndexSet ruined = new(fleet.Vehicles), removed = new(fleet.Nodes);

    /// <summary>The stops to put back.</summary>
    public ReadOnlySpan<int> Removed => removed.Members;

    public void Begin() => removed.Clear();

    public void RuinNear(int seed)
    {
        ruined.Clear();
        int route = plan.RouteOf(seed), guests = 0;
        double longest = Math.Clamp(route == Fleet.None ? LongestString : 2 * plan.SizeOf(route), 3, LongestString);
        int strings = (int)(1 + random.Fraction() * (4 * MeanRemoved / (1 + longest) - 1));
        ReadOnlySpan<int> near = costs.Near(seed);
        for (int i = -1; i < near.Length && strings > 0; i++)
        {
            int stop = i < 0 ? seed : near[i];
            if ((route = plan.RouteOf(stop)) == Fleet.None)
            {
                if (!removed.Contains(stop) && guests++ < MostGuests) removed.Set(stop, true);
            }
            else if (!ruined.Contains(route) || plan.SizeOf(route) > Insertion.ShortRoute)
            {
                ruined.Set(route, true);
                RemoveString(stop, (int)Math.Ceiling(random.Fraction() * Math.Min(longest, plan.SizeOf(route))));
                strings--;
            }
        }
        foreach (int stop in plan.Out.Members)
            if (!removed.Contains(stop) && guests++ < 2 * MostGuests) removed.Set(stop, true);
    }

    /// <summary>Brings the changed routes up to date, and takes further stops out of those that break a rule.</summary>
    public void Mend()
    {
        for (int i = 0; i < plan.Touched.Length; i++)
        {
            int route = plan.Touched[i].Route;
            for (plan.Refresh(route); plan.FaultOf(route) is not Fleet.None and var fault && plan.SizeOf(route) > 0; plan.Refresh(route))
                Remove(fleet.IsEnd(fault) ? plan.Previous(fault) : fault);
        }
    }

    // Half of the strings keep some stops in their middle.
    private void RemoveString(int stop, int length)
    {
        int route = plan.RouteOf(stop), spare = plan.SizeOf(route) - length;
        int kept = length > 1 && spare > 0 && random.OneIn(2) ? (int)random.Stride(spare) : 0, gap =
            kept == 0 ? length : 1 + random.Below(length - 1);
        int first = stop, last = stop;
        for (int span = 1, left = random.Below(length + kept); span < length + kept; span++)
        {
            bool goesLeft = plan.Previous(first) != fleet.Starts[route] && (span <= left || fleet.IsEnd(plan.Next(last)));
            if (goesLeft) first = plan.Previous(first);
            else last = plan.Next(last);
        }
        int begun = removed.Count;
        for (int i = 0, node = first; i < length + kept; i++, node = plan.Next(node))
            if (i < gap || i >= gap + kept) removed.Set(node, true);
        for (int i = begun, end = removed.Count; i < end; i++) Remove(removed.Members[i]);
    }

    private void Remove(int stop)
    {
        if (stop == Fleet.None || plan.RouteOf(stop) == Fleet.None) return;
        plan.Remove(stop);
        removed.Set(stop, true);
        Remove(fleet.Partner[stop]);
    }
}
