using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>Runs the passes over a problem, and gives each statement that none of them took an invariant.</summary>
internal static class NetworkBuilder
{
    public static (Network Network, SearchVariables Decisions, CostCeiling? Ceiling, Postsolve Postsolve) Assemble(
        Problem problem, RandomSource random, Budget budget)
    {
        var plan = new NetworkPlan(problem, budget);
        GuardInliner.Inline(plan);
        new SuccessorUnfolder(plan).Unfold();
        var definitions = new DefinitionFinder(plan);
        var found = new StructureFinder(plan, definitions.IsResult);
        found.Take();
        ScheduleFinder.ReserveStarts(plan, definitions.IsResult);
        definitions.Choose();
        var (tasks, resources) = new ScheduleFinder(plan).Take();
        var leasts = LeastValueFinder.Take(plan);
        Addend[] cost = problem.Cost?.Terms ?? [];
        int height = cost is [Addend only] ? CeilingFinder.AddCeiling(plan, only, leasts.Find(least => least.Side == only.Side).Pushes) : 0;

        var network = new Network([.. plan.Domains], cost, random, budget);
        CostCeiling? ceiling = height == 0 ? null : new(network, height, cost[0]);
        var placeOf = new int[plan.Domains.Count];
        List<ImplicitConstraint> structures =
        [
            .. found.Permutations.Select(pair => new PermutationMoves(network, pair.Items, pair.Values, placeOf)),
            .. found.OneOfs.Select(atoms => new ExactlyOneMoves(network, atoms, placeOf)),
            .. found.Tours.Select(pair => new TourMoves(network, pair.Tour, pair.Owned.Contains, placeOf)),
        ];
        if (tasks.Length > 0) structures.Add(new ScheduleMoves(network, new(network, tasks, resources), placeOf));
        foreach (var (side, floor, pushes) in leasts)
        {
            _ = new LeastValueInvariant(network, side, floor, pushes);
            FixedCharges.AddSlope(plan, network, side, pushes);
        }
        AddInvariants(plan, network);
        network.Seal();
        return (network, new(network, [.. structures], [.. plan.Floors]), ceiling, plan.Postsolve);
    }

    private static void AddInvariants(NetworkPlan plan, Network network)
    {
        foreach (var group in plan.All<MemberStatement>().GroupBy(pair => pair.Statement.Variable))
        {
            _ = new MemberSwitch(network, group.Key,
                group.Select(pair =>
                    new MemberInvariant(network, pair.Statement, plan.Defines(pair.Index, pair.Statement.Holds.Variable))));
        }
        foreach (var (_, packing) in plan.All<NoOverlapStatement>()) NoOverlapInvariant.AddAll(network, packing);
        foreach (var (index, diagram) in plan.All<MddStatement>())
            MddInvariant.AddAll(network, diagram, variable => plan.Defines(index, variable));
        foreach (var (index, statement) in plan.All<Statement>())
        {
            if (statement is MemberStatement or NoOverlapStatement or MddStatement) continue;
            bool Defines(int variable) => plan.Defines(index, variable);
            AddInvariant(network, statement, Defines);
            if (statement is DivisionStatement division)
                _ = new DivisionInvariant(network, division, isRemainder: true, Defines(division.Remainder.Variable));
            if (statement is ConjunctionStatement gate && Defines(gate.Result.Variable)) FixedCharges.AddSlope(plan, network, gate);
        }
    }

    private static Invariant AddInvariant(Network network, Statement statement, Func<int, bool> defines) => statement switch
    {
        Clause s => new CountInvariant(network, s.Atoms, least: 1, most: int.MaxValue),
        AtMostOneStatement s => new CountInvariant(network, s.Atoms, least: s.IsExact ? 1 : 0, most: 1),
        ConjunctionStatement s => new ConjunctionInvariant(network, s, defines(s.Result.Variable)),
        ParityStatement s => new ParityInvariant(network, s, s.Atoms.Length > 0 && defines(s.Atoms[0].Variable)),
        LinearStatement s => Array.FindAll(s.Terms, term => s.IsEquation() && defines(term.Variable)) switch
        {
            [Addend only] => new EquationInvariant(network, s, only),
            [Addend a, Addend b] =>
                new DeviationInvariant(network, s, (a.SignedFactor > 0 ? a : b).Variable, (a.SignedFactor > 0 ? b : a).Variable),
            _ => new LinearInvariant(network, s, defines(s.Guard.Variable)),
        },
        NotEqualStatement s => new NotEqualInvariant(network, s, defines(s.Guard.Variable)),
        MaximumStatement s => new MaximumInvariant(network, s, defines(s.Result.Variable)),
        ProductStatement s => new ProductInvariant(network, s, defines(s.Result.Variable)),
        DivisionStatement s => new DivisionInvariant(network, s, isRemainder: false, defines(s.Quotient.Variable)),
        ElementStatement s => new ElementInvariant(network, s, defines(s.Result.Variable)),
        MatrixElementStatement s => new MatrixElementInvariant(network, s, defines(s.Result.Variable)),
        AllDifferentStatement s => new AllDifferentInvariant(network, s),
        CardinalityStatement s => new CardinalityInvariant(network, s, defines),
        CumulativeStatement s => new CumulativeInvariant(network, s),
        _ => throw new System.Diagnostics.UnreachableException(),
    };
}
