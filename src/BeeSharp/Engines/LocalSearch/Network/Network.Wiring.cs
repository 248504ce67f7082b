using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

// How invariants join the network. Until it is sealed, every variable has its least value.
internal sealed partial class Network
{
    private const int BytesPerVariable = 160, BytesPerCell = 80, BytesPerInvariant = 100, BytesPerWatch = 48, TicksPerWire = 90;

    private readonly (long Min, long Max, bool HasHoles)[] bounds;
    private readonly long[] costFactors;
    private readonly Invariant?[] definers;
    private readonly Dependency[][] watches;
    private readonly int[] watchCounts;
    private readonly List<Invariant> invariants = [];
    private readonly List<(int From, int To)> flows = [];
    private readonly int costCell;
    private Invariant?[] invariantAt = [];
    private int cellCount;

    public Network(Domain[] domains, Addend[] cost, RandomSource random, Budget budget)
    {
        (Domains, Random, Budget, cellCount) = (domains, random, budget, domains.Length);
        budget.Spend((long)BytesPerVariable * cellCount);
        bounds = Array.ConvertAll(domains, domain => (domain.Min, domain.Max, domain.Ranges.Length > 1));
        cells = Array.ConvertAll(domains, domain => domain.Min);
        (costFactors, definers, watchCounts) = (new long[cellCount], new Invariant?[cellCount], new int[cellCount]);
        watches = Array.ConvertAll(domains, _ => Array.Empty<Dependency>());
        costCell = NewCells(1);
        foreach (Addend term in cost) costFactors[term.Variable] = term.SignedFactor;
        cells[costCell] = cost.Sum(term => term.Factor * ValueOf(term.Side));
    }

    public IReadOnlyList<Invariant> Invariants => invariants;

    /// <summary>Settling below this level gives the cost, but for what depends on cycles of definitions.</summary>
    public int DirectCostLevel { get; private set; }

    public Invariant? DefinerOf(int variable) => definers[variable];

    /// <summary>The invariant whose violation the cell holds, if any.</summary>
    public Invariant? InvariantAt(int cell) => invariantAt[cell];

    public long CostFactor(int variable) => costFactors[variable];

    public bool Matters(int variable) => watchCounts[variable] > 0 || costFactors[variable] != 0;

    /// <summary>Whether it is an amount, which sums read, and not a mere label.</summary>
    public bool IsAmount(int variable) => costFactors[variable] != 0 || watches[variable].Any(watch => watch.Kind == DependencyKind.Term);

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
    public int Add(Invariant invariant)
    {
        Budget.Spend(BytesPerInvariant);
        invariants.Add(invariant);
        return NewCells(1);
    }

    /// <summary>Has the invariant define the variable if it may and no other does, and else watch it.</summary>
    public bool DefineOrWatch(int variable, Invariant invariant, bool mayDefine)
    {
        if (!mayDefine || variable == 0 || definers[variable] is not null)
        {
            Watch(variable, invariant);
            return false;
        }
        definers[variable] = invariant;
        flows.Add((invariant.Cell, variable));
        return true;
    }

    /// <summary>Says that one invariant wakes another.</summary>
    public void Feed(Invariant source, Invariant target) => flows.Add((source.Cell, target.Cell));

    public void Watch(int variable, Invariant invariant) => Watch(variable, new Dependency(DependencyKind.Wake, invariant));

    public void Watch(int variable, Dependency watch)
    {
        if (variable == 0) return;
        Budget.Spend(BytesPerWatch);
        ref int count = ref watchCounts[variable];
        if (count == watches[variable].Length) Array.Resize(ref watches[variable], Math.Max(1, 2 * count));
        watches[variable][count++] = watch;
        flows.Add((variable, watch.Invariant.Cell));
    }

    /// <summary>A new cell that counts the atoms that hold.</summary>
    public int Count(Atom[] atoms, Invariant invariant)
    {
        int cell = NewCells(1);
        foreach (Atom atom in atoms)
        {
            var (kind, threshold) = atom.IsUpper ? (DependencyKind.Below, 1 - atom.Value) : (DependencyKind.AtLeast, atom.Value);
            Watch(atom.Variable, new Dependency(kind, invariant, cell, threshold));
            if (Holds(atom)) cells[cell]++;
        }
        return cell;
    }

    /// <summary>A new cell that adds up the terms.</summary>
    public int Total(Addend[] terms, Invariant invariant)
    {
        int cell = NewCells(1);
        foreach (Addend term in terms)
        {
            Watch(term.Variable, new Dependency(DependencyKind.Term, invariant, cell, term.SignedFactor));
            cells[cell] += term.Factor * ValueOf(term.Side);
        }
        return cell;
    }

    /// <summary>Ends the wiring, and begins a first move in which every invariant is awake.</summary>
    public void Seal()
    {
        for (int variable = 0; variable < watches.Length; variable++) Array.Resize(ref watches[variable], watchCounts[variable]);
        Array.Resize(ref cells, cellCount);
        (kept, saved, isUnsaved, invariantAt) = ([.. cells], [.. cells], new bool[cellCount], new Invariant?[cellCount]);
        trail = new (int, long)[1024 + 2 * cellCount];
        (unsaved.Capacity, violated.Capacity) = (cellCount, invariants.Count);
        foreach (Invariant invariant in invariants) invariantAt[invariant.Cell] = invariant;

        // Most flows come from variables that nothing defines, and those order no invariants.
        Budget.Charge((long)TicksPerWire * flows.Count);
        flows.RemoveAll(flow => flow.From < Domains.Length && definers[flow.From] is null);
        IEnumerable<int> costVariables = Enumerable.Range(0, Domains.Length).Where(x => costFactors[x] != 0);
        DirectCostLevel = TopologicalLevels.Assign(invariants, cellCount, flows, costVariables, Budget);
        flows.Clear();
        flows.TrimExcess();
        agenda = new(invariants.Count == 0 ? 0 : invariants.Max(invariant => invariant.Level) + 1);
        foreach (Invariant invariant in invariants) agenda.Wake(invariant);
    }
}
