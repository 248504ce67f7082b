using BeeSharp.LocalSearch.Rules;
using BeeSharp.LocalSearch.Scheduling;
using BeeSharp.LocalSearch.State;
using BeeSharp.LocalSearch.Structures;
using BeeSharp.Statements;
using Budget = BeeSharp.Storage.Budget;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>Runs the passes over a problem, and gives each statement that none of them took a rule.</summary>
internal static class Assembler
{
    public static (Network Network, Decisions Decisions, Ceiling? Ceiling, Afterthoughts Afterthoughts) Assemble(
        Problem problem, Dice dice, Budget budget)
    {
        var draft = new Draft(problem, budget);
        Implications.Inline(draft);
        new Successors(draft).Unfold();
        var definitions = new DefinitionFinder(draft);
        var found = new StructureFinder(draft, definitions.IsResult);
        found.Take();
        ScheduleFinder.ReserveStarts(draft, definitions.IsResult);
        definitions.Choose();
        var (chores, facilities) = new ScheduleFinder(draft).Take();
        var leasts = LeastFinder.Take(draft);
        Addend[] cost = problem.Cost?.Terms ?? [];
        int height = cost is [Addend only] ? Peaks.AddCeiling(draft, only, leasts.Find(least => least.Side == only.Side).Pushes) : 0;

        var network = new Network([.. draft.Domains], cost, dice, budget);
        Ceiling? ceiling = height == 0 ? null : new(network, height, cost[0]);
        var placeOf = new int[draft.Domains.Count];
        List<Structure> structures =
        [
            .. found.Permutations.Select(pair => new Permutation(network, pair.Items, pair.Values, placeOf)),
            .. found.OneOfs.Select(atoms => new OneOf(network, atoms, placeOf)),
            .. found.Tours.Select(pair => new Route(network, pair.Tour, pair.Owned.Contains, placeOf)),
        ];
        if (chores.Length > 0) structures.Add(new Priorities(network, new(network, chores, facilities), placeOf));
        foreach (var (side, floor, pushes) in leasts)
        {
            _ = new LeastRule(network, side, floor, pushes);
            Charges.AddSlope(draft, network, side, pushes);
        }
        AddRules(draft, network);
        network.Seal();
        return (network, new(network, [.. structures], [.. draft.Floors]), ceiling, draft.Afterthoughts);
    }

    private static void AddRules(Draft draft, Network network)
    {
        foreach (var group in draft.All<HasValue>().GroupBy(pair => pair.Statement.Variable))
        {
            _ = new ValueSwitch(network, group.Key,
                group.Select(pair => new ValueRule(network, pair.Statement, draft.Defines(pair.Index, pair.Statement.Holds.Variable))));
        }
        foreach (var (_, packing) in draft.All<Packing>()) OverlapRule.AddAll(network, packing);
        foreach (var (index, diagram) in draft.All<Diagram>())
            LayerRule.AddAll(network, diagram, variable => draft.Defines(index, variable));
        foreach (var (index, statement) in draft.All<Statement>())
        {
            if (statement is HasValue or Packing or Diagram) continue;
            bool Defines(int variable) => draft.Defines(index, variable);
            AddRule(network, statement, Defines);
            if (statement is Divided division)
                _ = new DivisionRule(network, division, isRemainder: true, Defines(division.Remainder.Variable));
            if (statement is Gate gate && Defines(gate.Result.Variable)) Charges.AddSlope(draft, network, gate);
        }
    }

    private static Rule AddRule(Network network, Statement statement, Func<int, bool> defines) => statement switch
    {
        Clause s => new CountRule(network, s.Atoms, least: 1, most: int.MaxValue),
        Choice s => new CountRule(network, s.Atoms, least: s.IsExact ? 1 : 0, most: 1),
        Gate s => new GateRule(network, s, defines(s.Result.Variable)),
        Odd s => new ParityRule(network, s, s.Atoms.Length > 0 && defines(s.Atoms[0].Variable)),
        Sum s => Array.FindAll(s.Terms, term => s.IsEquation() && defines(term.Variable)) switch
        {
            [Addend only] => new EquationRule(network, s, only),
            [Addend a, Addend b] =>
                new DeviationRule(network, s, (a.SignedFactor > 0 ? a : b).Variable, (a.SignedFactor > 0 ? b : a).Variable),
            _ => new SumRule(network, s, defines(s.Guard.Variable)),
        },
        Different s => new DifferentRule(network, s, defines(s.Guard.Variable)),
        Greatest s => new GreatestRule(network, s, defines(s.Result.Variable)),
        Times s => new ProductRule(network, s, defines(s.Result.Variable)),
        Divided s => new DivisionRule(network, s, isRemainder: false, defines(s.Quotient.Variable)),
        Selection s => new SelectionRule(network, s, defines(s.Result.Variable)),
        Entry s => new EntryRule(network, s, defines(s.Result.Variable)),
        Distinct s => new DistinctRule(network, s),
        Tally s => new TallyRule(network, s, defines),
        Resource s => new OverloadRule(network, s),
        _ => throw new System.Diagnostics.UnreachableException(),
    };
}
