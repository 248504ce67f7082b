using BeeSharp.LocalSearch.State;
using BeeSharp.LocalSearch.Structures;

namespace BeeSharp.LocalSearch.Moves;

/// <summary>One random step: a new value, a swap, a new arc. A thrifty one looks at the cost before it looks at the constraints.</summary>
internal sealed class Shake(Network network, Decisions decisions, bool isThrifty) : Move(network, decisions)
{
    public override bool Applies => !isThrifty || Net.CostWeight > 0;

    public override double Make(double allowance)
    {
        // At best a move mends every violation.
        double most = isThrifty ? allowance + Net.PenaltyWeight * Net.Penalty : double.PositiveInfinity;
        double foreseen = Decisions.Shake(most);
        if (isThrifty && foreseen == 0)
        {
            Net.Settle(Net.DirectCostLevel);
            if (Net.CostRise > most) foreseen = Net.CostRise;
        }
        if (foreseen == 0) Net.Settle();
        else Net.Undo();
        return foreseen;
    }
}
