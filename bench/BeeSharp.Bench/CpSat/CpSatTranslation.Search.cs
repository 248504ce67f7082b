using BeeSharp.Modeling;
using static Google.OrTools.Sat.DecisionStrategyProto.Types;

namespace BeeSharp.Bench;

// Search annotations as decision strategies. A choice that CP-SAT lacks is replaced by the nearest.
internal sealed partial class CpSatTranslation
{
    /// <summary>CP-SAT refuses to take the median of a wider domain.</summary>
    private const long WidestForMedian = 100_000;

    public void Follow(SearchStep<IVariable> step) =>
        Target.AddDecisionStrategy([.. step.Items.Select(item => this[item])], Selection(step.Item), Reduction(step));

    private static VariableSelectionStrategy Selection(ItemChoice choice) => choice switch
    {
        ItemChoice.FewestValues => VariableSelectionStrategy.ChooseMinDomainSize,
        ItemChoice.MostValues => VariableSelectionStrategy.ChooseMaxDomainSize,
        ItemChoice.LeastMinimum => VariableSelectionStrategy.ChooseLowestMin,
        ItemChoice.GreatestMaximum => VariableSelectionStrategy.ChooseHighestMax,
        _ => VariableSelectionStrategy.ChooseFirst,
    };

    private static DomainReductionStrategy Reduction(SearchStep<IVariable> step) => step.Value switch
    {
        ValueChoice.Greatest or ValueChoice.NotLeast => DomainReductionStrategy.SelectMaxValue,
        ValueChoice.Middle when step.Items.All(item => item.Domain.Count <= WidestForMedian) => DomainReductionStrategy.SelectMedianValue,
        ValueChoice.LowerHalf => DomainReductionStrategy.SelectLowerHalf,
        ValueChoice.UpperHalf => DomainReductionStrategy.SelectUpperHalf,
        _ => DomainReductionStrategy.SelectMinValue,
    };
}
