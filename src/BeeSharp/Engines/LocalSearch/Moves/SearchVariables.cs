using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>The variables that moves may set, and the way from a proposal about any variable to a move.</summary>
internal sealed class SearchVariables
{
    private const int MaxTrace = 48;

    private readonly Network net;
    private readonly ImplicitConstraint[] structures;
    private readonly ImplicitConstraint?[] owners;
    private readonly int[] free, movable;
    private readonly (Side Side, int Floor)[] floors;

    public SearchVariables(Network network, ImplicitConstraint[] structures, (Side Side, int Floor)[] floors)
    {
        (net, this.structures, this.floors, owners) = (network, structures, floors, new ImplicitConstraint?[network.Domains.Length]);
        foreach (ImplicitConstraint structure in structures)
            foreach (int variable in structure.Variables) owners[variable] = structure;
        int[] all = [.. Enumerable.Range(0, owners.Length).Except(floors.Select(pair => pair.Floor)).Where(x => net.Min(x) < net.Max(x))];
        free = Array.FindAll(all, x => owners[x] is null && net.DefinerOf(x) is null);
        movable = [.. free.Where(net.Matters), .. all.Where(x => owners[x] is not null)];
        HasFree = Array.Exists(movable, x => owners[x] is not ILargeSteps);
        if (movable.Length == 0) movable = [.. floors.Select(pair => pair.Floor)];
    }

    public int Count => movable.Length;

    /// <summary>Whether any variable matters that no large step sets.</summary>
    public bool HasFree { get; }

    public IReadOnlyList<ImplicitConstraint> Structures => structures;

    /// <summary>A variable that sums read starts near 0, and any other at random.</summary>
    public void Start()
    {
        foreach (int x in free)
        {
            bool isLabel = net.Domains[x].Count > 2 && !net.IsAmount(x);
            net.Set(x, net.Nearest(x, isLabel ? net.Min(x) + net.Random.Below(net.Max(x) - net.Min(x) + 1) : 0, upwards: true));
        }
        foreach (ImplicitConstraint structure in structures) structure.Start();
        net.Propagate();
    }

    /// <summary>Takes the values. What follows its least value does so still, unless it is to be exact.</summary>
    public void Load(ReadOnlySpan<long> values, bool isExact)
    {
        foreach (int x in free) net.Set(x, net.Nearest(x, values[x], upwards: true));
        foreach (var (side, floor) in floors)
            net.Set(floor, isExact ? net.Nearest(floor, Affine.Of(side).ValueIn(values), upwards: true) : net.Min(floor));
        foreach (ImplicitConstraint structure in structures) structure.Load(values);
        net.Propagate();
    }

    /// <summary>A random move; see <see cref="ImplicitConstraint.MoveAtRandom"/>.</summary>
    public double MoveAtRandom(double allowance)
    {
        if (movable.Length == 0) return 0;
        int variable = movable[net.Random.Below(movable.Length)];
        if (owners[variable] is { } owner) return owner.MoveAtRandom(variable, allowance);
        Apply(net.ProposeOtherValue(variable));
        return 0;
    }

    /// <summary>Follows a proposal back through the definitions, to one about a variable that a move may set.</summary>
    public Proposal Trace(Proposal proposal)
    {
        for (int depth = 0; depth < MaxTrace && !proposal.IsNone; depth++)
        {
            net.Charge(6);
            bool upwards = proposal.Value > net[proposal.Variable];
            proposal = proposal with { Value = net.Nearest(proposal.Variable, proposal.Value, upwards) };
            if (proposal.Value == net[proposal.Variable]) return default;
            if (owners[proposal.Variable] is not null || net.DefinerOf(proposal.Variable) is not { } definer) return proposal;
            proposal = definer.ProposeCause(proposal);
        }
        return default;
    }

    public void Apply(Proposal proposal)
    {
        for (int depth = 0; depth < MaxTrace; depth++)
        {
            proposal = Trace(proposal);
            if (proposal.IsNone) return;
            if (owners[proposal.Variable] is not { } owner)
            {
                net.Vacated = net[proposal.Variable];
                net.Set(proposal.Variable, proposal.Value);
                return;
            }
            proposal = owner.Apply(proposal);
        }
    }
}
