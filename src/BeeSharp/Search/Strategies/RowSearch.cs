using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>The <see cref="RosterSearch"/>. It begins from nothing, so it waits for a first solution if there are hints.</summary>
internal sealed class RowSearch(IExchange exchange, PropagationSlot source, int copy) : LocalSearchStrategy(exchange, source, copy)
{
    protected override double Few => Policy.FewCells;

    // Its first look is short unless the problem is a roster.
    protected override double WeightOfPhase => Query.Hints.Count > 0 && !Exchange.HasSolution ? 0
        : base.WeightOfPhase + (Search is null ? Policy.FirstLookWeight : 0);

    protected override ILocalSearch? Create(StatedProblem stated, int seed, Budget budget) =>
        RosterReader.Read(stated.Problem, budget) is { } roster ? new RosterSearch(stated.Problem, roster, seed, budget) : null;
}
