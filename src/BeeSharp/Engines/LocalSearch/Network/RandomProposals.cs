using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Random proposals about variables that the move under way has not changed yet.</summary>
internal static class RandomProposals
{
    // A scan from a random place favours what follows a long gap, so a few blind draws come first.
    private const int Draws = 6;

    /// <summary>That one of the atoms should come to hold, or to fail.</summary>
    public static Proposal ProposeFlip(this Network net, Atom[] atoms, bool toHold)
    {
        for (int tries = 0, i = 0; tries < atoms.Length + Draws && atoms.Length > 0; tries++)
        {
            i = net.NextPlace(i, tries, atoms.Length);
            Atom atom = atoms[i];
            if (net.Holds(atom) != toHold && atom.Variable != 0 && !net.HasMoved(atom.Variable)) return Proposal.For(atom ^ !toHold);
        }
        return default;
    }

    /// <summary>That one of the terms should change their total by so much, or by as much of that as it can.</summary>
    public static Proposal ProposeShift(this Network net, Addend[] terms, long change)
    {
        for (int tries = 0, i = 0; tries < terms.Length + Draws && terms.Length > 0 && change != 0; tries++)
        {
            i = net.NextPlace(i, tries, terms.Length);
            int variable = terms[i].Variable;
            bool upwards = change > 0 != terms[i].IsNegated;
            long room = upwards ? net.Max(variable) - net[variable] : net[variable] - net.Min(variable);
            if (room == 0 || net.HasMoved(variable)) continue;
            long step = room == 1 ? 1 : Math.Min(room, (Math.Abs(change) - 1) / terms[i].Factor + 1);
            if (step > 1 && net.Random.OneIn(4)) step = net.Random.Stride(step);
            return new(variable, net[variable] + (upwards ? step : -step));
        }
        return default;
    }

    /// <summary>That the variable should have any other value.</summary>
    public static Proposal ProposeOtherValue(this Network net, int variable)
    {
        const long Few = 256;
        long own = net[variable], min = net.Min(variable), max = net.Max(variable);
        if (min == max) return default;
        if (max - min == 1) return new(variable, min + max - own);
        if (net.Trail.Length > 0 && net.Vacated != own && net.Random.OneIn(2) && net.Allows(variable, net.Vacated))
            return new(variable, net.Vacated);
        if (max - min <= Few && !net.Random.OneIn(4))
        {
            long other = min + net.Random.Below(max - min);
            return new(variable, other < own ? other : other + 1);
        }
        bool upwards = own == min || (own < max && net.Random.OneIn(2));
        return new(variable, upwards ? own + net.Random.Stride(max - own) : own - net.Random.Stride(own - min));
    }

    /// <summary>The place to look at next in a search through a list.</summary>
    public static int NextPlace(this Network net, int last, int tries, int count)
    {
        net.Charge(2);
        bool isDrawn = tries == 0 || (tries <= Draws && count > Draws);
        return isDrawn ? net.Random.Below(count) : (last + 1) % count;
    }
}
