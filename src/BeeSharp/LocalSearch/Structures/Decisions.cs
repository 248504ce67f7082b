using BeeSharp.LocalSearch.State;
using BeeSharp.Statements;

namespace BeeSharp.LocalSearch.Structures;

/// <summary>The variables that moves may set, and the way from a wish about any variable to a move.</summary>
internal sealed class Decisions
{
    private const int MaxTrace = 48;

    private readonly Network net;
    private readonly Structure[] structures;
    private readonly Structure?[] owners;
    private readonly int[] loose, shaken;
    private readonly (int Side, int Floor)[] floors;

    public Decisions(Network network, Structure[] structures, (int Side, int Floor)[] floors)
    {
        (net, this.structures, this.floors, owners) = (network, structures, floors, new Structure?[network.Domains.Length]);
        foreach (Structure structure in structures)
            foreach (int variable in structure.Variables) owners[variable] = structure;
        int[] all = [.. Enumerable.Range(0, owners.Length).Except(floors.Select(pair => pair.Floor)).Where(x => net.Min(x) < net.Max(x))];
        loose = Array.FindAll(all, x => owners[x] is null && net.DefinerOf(x) is null);
        shaken = [.. loose.Where(net.Matters), .. all.Where(x => owners[x] is not null)];
        if (shaken.Length == 0) shaken = [.. floors.Select(pair => pair.Floor)];
    }

    public int Count => shaken.Length;

    public IReadOnlyList<Structure> Structures => structures;

    /// <summary>Amounts start near 0, and labels anywhere.</summary>
    public void Start()
    {
        foreach (int x in loose)
        {
            bool isLabel = net.Domains[x].Count > 2 && !net.IsAmount(x);
            net.Set(x, net.Nearest(x, isLabel ? net.Min(x) + net.Dice.Below(net.Max(x) - net.Min(x) + 1) : 0, upwards: true));
        }
        foreach (Structure structure in structures) structure.Start();
        net.Settle();
    }

    /// <summary>Takes the values. What follows its least value does so still, unless it is to be exact.</summary>
    public void Load(ReadOnlySpan<long> values, bool isExact)
    {
        foreach (int x in loose) net.Set(x, net.Nearest(x, values[x], upwards: true));
        foreach (var (side, floor) in floors)
            net.Set(floor, isExact ? net.Nearest(floor, new Affine(side, 1, 0).ValueIn(values), upwards: true) : net.Min(floor));
        foreach (Structure structure in structures) structure.Load(values);
        net.Settle();
    }

    /// <summary>A random move; see <see cref="Structure.Shake"/>.</summary>
    public double Shake(double allowance)
    {
        if (shaken.Length == 0) return 0;
        int variable = shaken[net.Dice.Below(shaken.Length)];
        if (owners[variable] is { } owner) return owner.Shake(variable, allowance);
        Grant(net.Elsewhere(variable));
        return 0;
    }

    /// <summary>Follows a wish back through the definitions, to one about a variable that a move may set.</summary>
    public Wish Trace(Wish wish)
    {
        for (int depth = 0; depth < MaxTrace && !wish.IsNone; depth++)
        {
            net.Charge(6);
            wish = wish with { Value = net.Nearest(wish.Variable, wish.Value, upwards: wish.Value > net[wish.Variable]) };
            if (wish.Value == net[wish.Variable]) return default;
            if (owners[wish.Variable] is not null || net.DefinerOf(wish.Variable) is not { } definer) return wish;
            wish = definer.Cause(wish);
        }
        return default;
    }

    public void Grant(Wish wish)
    {
        for (int depth = 0; depth < MaxTrace; depth++)
        {
            wish = Trace(wish);
            if (wish.IsNone) return;
            if (owners[wish.Variable] is not { } owner)
            {
                net.Vacated = net[wish.Variable];
                net.Set(wish.Variable, wish.Value);
                return;
            }
            wish = owner.Grant(wish);
        }
    }
}
