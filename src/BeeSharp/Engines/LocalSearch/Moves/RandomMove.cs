namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// One random step: a new value, a swap, a new arc. It may be given up on its cost alone, before any violation is measured.
/// </summary>
internal sealed class RandomMove(Network network, SearchVariables decisions, bool checksCostFirst) : Move(network, decisions)
{
    public override bool Applies => !checksCostFirst || Net.CostWeight > 0;

    public override double Make(double allowance)
    {
        // At best a move mends every violation.
        double most = checksCostFirst ? allowance + Net.PenaltyWeight * Net.Penalty : double.PositiveInfinity;
        double foreseen = Decisions.MoveAtRandom(most);
        if (checksCostFirst && foreseen == 0)
        {
            Net.Propagate(Net.DirectCostLevel);
            if (Net.CostRise > most) foreseen = Net.CostRise;
        }
        if (foreseen == 0) Net.Propagate();
        else Net.Undo();
        return foreseen;
    }
}
