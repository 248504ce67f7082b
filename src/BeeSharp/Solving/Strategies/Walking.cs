using BeeSharp.LocalSearch;
using BeeSharp.Solving.Sessions;

namespace BeeSharp.Solving.Strategies;

/// <summary>Local search. It finds first solutions and improves the best one, and proves nothing.</summary>
internal sealed class Walking(Search search, int copy) : ProblemStrategy(search)
{
    private Walker? walker;
    private long[]? known;
    private bool hasDeclined;

    // Permutations with sums often have very many solutions, which swapping reaches at once while clause learning struggles.
    private bool mayLead = search.Objective is null && search.Outlook.IsArithmeticOfDistinct;

    public override double Share =>
        hasDeclined || walker?.IsFinished == true ? 0
        : mayLead ? 30 * Math.Min(1, 2e6 / (walker?.Work + 1 ?? 1)) + 2 * Favour
        : !Search.Options.UsesPropagation ? 0
        : Search.Objective is null ? 1.5 * Favour
        : Search.HasSolution ? 3 * Favour
        : 12 * Favour;

    public override double Setup => mayLead && !Search.Outlook.SuitsClauses ? -1 : base.Setup;

    public override double Persistence => Search.HasSolution ? 0.25 : mayLead ? 1 : 0.1;

    protected override long Work(PropagationSession session, long work)
    {
        long before = walker?.Work ?? 0;
        if (walker is null)
        {
            mayLead &= Walker.Suits(session.Problem);
            walker = Share > 0 ? Walker.For(session.Problem, Search.Options.SeedOf(copy), Search.Cancellation) : null;
            hasDeclined = walker is null;
        }
        if (walker is null) return 0;

        var (best, completing) = session.BestAssignment();
        if (best is not null && best != known) walker.Adopt(best);
        known = walker.Run(work, Search.Cancellation) ?? best;
        if (known != best) Offer(session.CandidateOf(known!, "local search"));
        return walker.Work - before + completing;
    }
}
