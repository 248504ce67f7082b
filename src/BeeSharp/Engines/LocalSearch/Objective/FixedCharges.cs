using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Finds the Booleans in the cost that say "this is in use", and gives each a <see cref="FixedChargeSlope"/>.</summary>
internal static class FixedCharges
{
    // A Boolean that covers fewer things needs no help to get rid of them.
    private const int LeastLoad = 6;

    public static void AddSlope(NetworkPlan plan, Network network, ConjunctionStatement gate)
    {
        if (gate.Inputs is [Atom input] && plan.IsWide(input.Variable))
        {
            Atom used = input ^ Charge(plan, gate.Result) < 0;
            Add(network, [new(1, used.Side)], used.Value - 1, plan.Max(used.Side), Math.Abs(Charge(plan, gate.Result)));
        }
        else AddCount(plan, network, Array.ConvertAll(gate.Inputs, atom => !atom), Charge(plan, !gate.Result));
    }

    public static void AddSlope(NetworkPlan plan, Network network, Side side, List<LinearStatement> pushes)
    {
        if (plan.IsWide(side.Variable)) return;
        double charge = Charge(plan, new(side, plan.Max(side)));
        if (pushes.Find(push => push.Guard == Atom.True && push.Terms.Length > LeastLoad) is not { } sum)
        {
            AddCount(plan, network, [.. pushes.Select(push => push.Guard)], charge);
            return;
        }
        double factor = Array.Find(sum.Terms, term => term.Side == side).Factor, low = (double)sum.Low!.Value;
        Addend[] load = [.. sum.Terms.Where(term => term.Side != side).Select(term => -term)];
        Add(network, load, factor * plan.Min(side) - low, factor * plan.Max(side) - low, charge);
    }

    /// <summary>What it costs that the atom holds.</summary>
    private static double Charge(NetworkPlan plan, Atom atom) =>
        (atom.IsUpper ? -1.0 : 1.0) * plan.CostOf(atom.Variable) * plan.Span(atom.Variable);

    private static void AddCount(NetworkPlan plan, Network network, Atom[] users, double charge)
    {
        if (charge <= 0 || !users.All(atom => plan.Domains[atom.Variable] is { Min: 0, Max: 1 })) return;
        double empty = users.Sum(atom => plan.Min(atom.Side));

        // There is no capacity to go by, and one site seldom serves all.
        double usual = Math.Min(users.Length, LeastLoad + Math.Sqrt(users.Length));
        Add(network, Array.ConvertAll(users, atom => new Addend(1, atom.Side)), empty, empty + usual, charge);
    }

    private static void Add(Network network, Addend[] load, double empty, double full, double charge)
    {
        if (charge > 0 && full - empty >= LeastLoad) _ = new FixedChargeSlope(network, load, empty, full, charge);
    }
}
