using BeeSharp.Core;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Solving.Sessions;

/// <summary>What a model looks like once it is simplified and before anything is decomposed. It decides how the search opens.</summary>
/// <param name="CompileWork">The work that it took to get there.</param>
/// <param name="Clauses">About how large its formula would be.</param>
/// <param name="CostClauses">About what bounding the objective would add to that.</param>
/// <param name="IsArithmeticOfDistinct">Whether it has sums and integers that differ, and nothing else.</param>
internal sealed record Outlook(long CompileWork, double Clauses, double CostClauses, bool IsArithmeticOfDistinct)
{
    // A formula this small costs nothing to try, and one this close to the model's own size loses nothing in translation.
    private const double SmallFormula = 30_000, ClausesPerUnit = 12, QuickFormula = 150_000;

    // Of the constraints, and of their clauses. Beside an objective, one large sum mostly just defines that, and does not count.
    private const double MostBinaryShare = 0.02, MostBinaryWeight = 0.4;

    /// <summary>Whether clauses say the model about as well as propagators would, so that the faster SAT solver should lead.</summary>
    public bool SuitsClauses => Clauses <= SmallFormula + ClausesPerUnit * CompileWork && !HasBinary;

    /// <summary>Whether the formula is also built about as soon as another engine, which then need not go first.</summary>
    public bool OpensWithClauses => SuitsClauses && (CostTerms == 0 || Clauses <= QuickFormula);

    /// <summary>Whether more than the odd, small constraint would be encoded in binary, which propagates poorly.</summary>
    public bool HasBinary { get; init; }

    public bool HasSums { get; init; }

    public int CostTerms { get; init; }

    public static Outlook Of(OpenModel draft, Question question)
    {
        Store store = draft.Compilation.Store;
        var outlook = new Outlook(0, 0, 0, false);
        draft.Compilation.Attempt(() =>
        {
            draft.Compilation.Lowering.Finish();
            draft.Compilation.Clock.Start("simplifying");
            store.Simplify();
            Cost[] costs = [.. store.Live.Select(constraint => constraint.Foresee(store))];
            Cost[] binary = Array.FindAll(costs, cost => !cost.IsWorthUnary);
            Cost adders = question.Cost is { } cost
                ? new Linear(Literal.True, cost.Sum.Copy(), cost.Min, cost.Middle).Estimate(store)
                : default;
            bool hasSums = store.Live.OfType<Linear>().Any();
            bool isArithmetic = store.Live.All(constraint => constraint is Linear or AllDifferent or NotEqual)
                && hasSums && !store.Live.All(constraint => constraint is Linear);
            outlook = new(store.Budget.Used / Session.BytesPerUnit, costs.Sum(Chosen), Chosen(adders), isArithmetic)
            {
                HasBinary = binary.Length > MostBinaryShare * costs.Count(cost => cost.Unary > 0)
                    || (question.Cost is null && binary.Sum(Chosen) > MostBinaryWeight * costs.Sum(Chosen)),
                HasSums = hasSums,
                CostTerms = question.Cost?.Sum.Terms.Length ?? 0,
            };
        });
        return outlook;
    }

    private static double Chosen(Cost cost) => 3 + (cost.IsWorthUnary ? cost.Unary : cost.Binary);
}
