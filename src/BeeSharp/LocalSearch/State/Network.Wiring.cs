using BeeSharp.Statements;
using BeeSharp.Storage;

namespace BeeSharp.LocalSearch.State;

// How rules join the network. Until it is sealed, every variable has its least value.
internal sealed partial class Network
{
    private const int BytesPerVariable = 160, BytesPerCell = 80, BytesPerRule = 100, BytesPerWatch = 48;

    private readonly (long Min, long Max, bool HasHoles)[] bounds;
    private readonly long[] costFactors;
    private readonly Rule?[] definers;
    private readonly Watch[][] watches;
    private readonly int[] watchCounts;
    private readonly List<Rule> rules = [];
    private readonly List<(int From, int To)> flows = [];
    private readonly int costCell;
    private Rule?[] ruleAt = [];
    private int cellCount;

    public Network(Domain[] domains, Addend[] cost, Dice dice, Budget budget)
    {
        (Domains, Dice, Budget, cellCount) = (domains, dice, budget, domains.Length);
        budget.Spend((long)BytesPerVariable * cellCount);
        bounds = Array.ConvertAll(domains, domain => (domain.Min, domain.Max, domain.Ranges.Length > 1));
        cells = Array.ConvertAll(domains, domain => domain.Min);
        (costFactors, definers, watchCounts) = (new long[cellCount], new Rule?[cellCount], new int[cellCount]);
        watches = Array.ConvertAll(domains, _ => Array.Empty<Watch>());
        costCell = NewCells(1);
        foreach (Addend term in cost) costFactors[term.Variable] = term.SignedFactor;
        cells[costCell] = cost.Sum(term => term.Factor * Side(term.Side));
    }

    public IReadOnlyList<Rule> Rules => rules;

    /// <summary>Settling below this level gives the cost, but for what depends on cycles of definitions.</summary>
    public int DirectCostLevel { get; private set; }

    public Rule? DefinerOf(int variable) => definers[variable];

    /// <summary>The rule whose violation the cell holds, if any.</summary>
    public Rule? RuleAt(int cell) => ruleAt[cell];

    public long CostFactor(int variable) => costFactors[variable];

    public bool Matters(int variable) => watchCounts[variable] > 0 || costFactors[variable] != 0;

    /// <summary>Whether it is an amount, which sums read, and not a mere label.</summary>
    public bool IsAmount(int variable) => costFactors[variable] != 0 || watches[variable].Any(watch => watch.Kind == WatchKind.Term);

    /// <summary>The first of so many new cells.</summary>
    public int NewCells(int count)
    {
        Budget.Spend((long)BytesPerCell * count);
        cellCount += count;
        if (cellCount > cells.Length) Array.Resize(ref cells, 2 * cellCount);
        return cellCount - count;
    }

    public void Preset(int cell, long value) => cells[cell] = value;

    /// <summary>Returns the cell for its violation.</summary>
    public int Add(Rule rule)
    {
        Budget.Spend(BytesPerRule);
        rules.Add(rule);
        return NewCells(1);
    }

    /// <summary>Has the rule define the variable if it may and no other does, and else watch it.</summary>
    public bool DefineOrWatch(int variable, Rule rule, bool mayDefine)
    {
        if (!mayDefine || variable == 0 || definers[variable] is not null)
        {
            Watch(variable, rule);
            return false;
        }
        definers[variable] = rule;
        flows.Add((rule.Cell, variable));
        return true;
    }

    /// <summary>Says that one rule wakes another.</summary>
    public void Feed(Rule source, Rule target) => flows.Add((source.Cell, target.Cell));

    public void Watch(int variable, Rule rule) => Watch(variable, new Watch(WatchKind.Wake, rule));

    public void Watch(int variable, Watch watch)
    {
        if (variable == 0) return;
        Budget.Spend(BytesPerWatch);
        ref int count = ref watchCounts[variable];
        if (count == watches[variable].Length) Array.Resize(ref watches[variable], Math.Max(1, 2 * count));
        watches[variable][count++] = watch;
        flows.Add((variable, watch.Rule.Cell));
    }

    /// <summary>A new cell that counts the atoms that hold.</summary>
    public int Count(Atom[] atoms, Rule rule)
    {
        int cell = NewCells(1);
        foreach (Atom atom in atoms)
        {
            var (kind, threshold) = atom.IsUpper ? (WatchKind.Below, 1 - atom.Value) : (WatchKind.AtLeast, atom.Value);
            Watch(atom.Variable, new Watch(kind, rule, cell, threshold));
            if (Holds(atom)) cells[cell]++;
        }
        return cell;
    }

    /// <summary>A new cell that adds up the terms.</summary>
    public int Total(Addend[] terms, Rule rule)
    {
        int cell = NewCells(1);
        foreach (Addend term in terms)
        {
            Watch(term.Variable, new Watch(WatchKind.Term, rule, cell, term.SignedFactor));
            cells[cell] += term.Factor * Side(term.Side);
        }
        return cell;
    }

    /// <summary>Ends the wiring, and begins a first move in which every rule is awake.</summary>
    public void Seal()
    {
        for (int variable = 0; variable < watches.Length; variable++) Array.Resize(ref watches[variable], watchCounts[variable]);
        Array.Resize(ref cells, cellCount);
        (kept, saved, isUnsaved, ruleAt) = ([.. cells], [.. cells], new bool[cellCount], new Rule?[cellCount]);
        trail = new (int, long)[1024 + 2 * cellCount];
        (unsaved.Capacity, violated.Capacity) = (cellCount, rules.Count);
        foreach (Rule rule in rules) ruleAt[rule.Cell] = rule;

        IEnumerable<int> costVariables = Enumerable.Range(0, Domains.Length).Where(x => costFactors[x] != 0);
        DirectCostLevel = Levels.Assign(rules, cellCount, flows, costVariables, Budget);
        flows.Clear();
        flows.TrimExcess();
        agenda = new(rules.Count == 0 ? 0 : rules.Max(rule => rule.Level) + 1);
        foreach (Rule rule in rules) agenda.Wake(rule);
    }
}
