using BeeSharp.LocalSearch.Rules;
using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>Finds the Booleans in the cost that say "this is in use", and gives each a <see cref="SlopeRule"/>.</summary>
internal static class Charges
{
    // A Boolean that covers fewer things needs no help to get rid of them.
    private const int LeastLoad = 6;

    public static void AddSlope(Draft draft, Network network, Gate gate)
    {
        if (gate.Inputs is [Atom input] && draft.IsWide(input.Variable))
        {
            Atom used = input ^ Charge(draft, gate.Result) < 0;
            Add(network, [new(1, used.Side)], used.Value - 1, draft.Max(used.Side), Math.Abs(Charge(draft, gate.Result)));
        }
        else AddCount(draft, network, Array.ConvertAll(gate.Inputs, atom => !atom), Charge(draft, !gate.Result));
    }

    public static void AddSlope(Draft draft, Network network, int side, List<Sum> pushes)
    {
        if (draft.IsWide(side >> 1)) return;
        double charge = Charge(draft, new(side, draft.Max(side)));
        if (pushes.Find(push => push.Guard == Atom.True && push.Terms.Length > LeastLoad) is not { } sum)
        {
            AddCount(draft, network, [.. pushes.Select(push => push.Guard)], charge);
            return;
        }
        double factor = Array.Find(sum.Terms, term => term.Side == side).Factor, low = (double)sum.Low!.Value;
        Addend[] load = [.. sum.Terms.Where(term => term.Side != side).Select(term => -term)];
        Add(network, load, factor * draft.Min(side) - low, factor * draft.Max(side) - low, charge);
    }

    /// <summary>What it costs that the atom holds.</summary>
    private static double Charge(Draft draft, Atom atom) =>
        (atom.IsUpper ? -1.0 : 1.0) * draft.CostOf(atom.Variable) * draft.Span(atom.Variable);

    private static void AddCount(Draft draft, Network network, Atom[] users, double charge)
    {
        if (charge <= 0 || !users.All(atom => draft.Domains[atom.Variable] is { Min: 0, Max: 1 })) return;
        double empty = users.Sum(atom => draft.Min(atom.Side));

        // There is no capacity to go by, and one site seldom serves all.
        double usual = Math.Min(users.Length, LeastLoad + Math.Sqrt(users.Length));
        Add(network, Array.ConvertAll(users, atom => new Addend(1, atom.Side)), empty, empty + usual, charge);
    }

    private static void Add(Network network, Addend[] load, double empty, double full, double charge)
    {
        if (charge > 0 && full - empty >= LeastLoad) _ = new SlopeRule(network, load, empty, full, charge);
    }
}
