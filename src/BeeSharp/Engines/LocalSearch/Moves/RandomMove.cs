namespace BeeSharp.Engines.LocalSearch;

/// <summary>One random step: a new value, a swap, a new arc. A thrifty one looks at the cost before it looks at the constraints.</summary>
internal sealed class RandomMove(Network network, SearchVariables decisions, bool isThrifty) : Move(network, decisions)
{
    public override bool Applies => !isThrifty || Net.CostWeight > 0;

    public override double Make(double allowance)
    {
        // At best a move mends every violation.
        double most = isThrifty ? allowance + Net.PenaltyWeight * Net.Penalty : double.PositiveInfinity;
        double foreseen = Decisions.MoveAtRandom(most);
        if (isThrifty && foreseen == 0)
        {
            Net.Propagate(Net.DirectCostLevel);
            if (Net.CostRise > most) foreseen = Net.CostRise;
        }
        if (foreseen == 0) Net.Propagate();
        else Net.Undo();
        return foreseen;
    }
}
