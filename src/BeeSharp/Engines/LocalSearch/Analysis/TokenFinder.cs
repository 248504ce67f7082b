using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Finds Booleans of which a fixed number hold, and which compete with others for places: the lectures of a course, for periods and rooms.
/// A Boolean that stands for one of several, such as a period for its rooms, is seen through.
/// </summary>
internal sealed class TokenFinder
{
    private readonly NetworkPlan plan;
    private readonly List<(int Count, int[] Groups)> counts = [];
    private readonly Dictionary<int, (int Statement, int[] Members)> groups = [];

    /// <summary>Rewrites each such Boolean as a gate, so that it will be defined.</summary>
    public TokenFinder(NetworkPlan plan)
    {
        this.plan = plan;
        foreach (var (index, statement) in plan.All<Statement>())
        {
            if (statement is AtMostOneStatement { Total: { } total } choice
                && Bits(choice.Atoms.Where(atom => !atom.IsUpper)) is { } members)
                groups.TryAdd(total.Variable, (index, members));
            else if (statement is ConjunctionStatement { Result.IsUpper: true } gate
                && Bits(gate.Inputs.Select(input => !input)) is { } inputs)
                groups.TryAdd(gate.Result.Variable, (index, inputs));
            else if (CountIn(statement) is { } count)
                counts.Add(count);
        }
        counts.RemoveAll(count => count.Count == 1 && !Array.Exists(count.Groups, groups.ContainsKey));
        foreach (var (index, members) in counts.SelectMany(count => count.Groups).Where(groups.ContainsKey).Select(group => groups[group]))
        {
            if (plan.Statements[index] is not AtMostOneStatement { Total: { } total } choice) continue;
            Atom[] atoms = Array.ConvertAll(members, member => Atom.AtLeast(member, 1));
            plan.Statements[index] = choice with { Atoms = atoms, IsExact = false };
            plan.Statements.Add(new ConjunctionStatement(!total, Array.ConvertAll(atoms, atom => !atom), true, true) { Id = choice.Id });
        }
    }

    /// <summary>The counts stay as invariants, since two tokens in one group count once.</summary>
    public void Claim()
    {
        if (counts.Count < 2) return;
        var (familyOf, groupOf) = (new int[plan.Domains.Count], new int[plan.Domains.Count]);
        int[][] places = [.. counts.Select(count => count.Groups.SelectMany(MembersOf).ToArray())];
        foreach (var (family, count) in counts.Index())
            foreach (int group in count.Groups)
                foreach (int place in MembersOf(group))
                    (familyOf[place], familyOf[group], groupOf[place]) = (family + 1, family + 1, group);

        int[][] exclusions = [.. plan.All<Statement>().Select(pair => ExclusiveIn(pair.Statement)).OfType<int[]>()
            .Select(bits => Array.FindAll(bits, bit => familyOf[bit] != 0)).Where(bits => bits.Length > 1)];
        int[] all = [.. places.SelectMany(own => own)];
        HashSet<int> contested =
            [.. exclusions.Where(bits => Array.Exists(bits, bit => familyOf[bit] != familyOf[bits[0]])).SelectMany(bits => bits)];
        if (2 * all.Count(place => contested.Contains(place) || contested.Contains(groupOf[place])) < all.Length || !plan.TryReserve(all))
            return;

        int[][] kin = [.. plan.All<Statement>().Select(pair => Array.FindAll(pair.Statement.Variables(), x => groupOf[x] != 0))
            .Where(bits => bits.Length > 1 && Array.TrueForAll(bits, bit => familyOf[bit] == familyOf[bits[0]]))];
        TokenMoves.Family[] families = [.. counts.Zip(places, (count, own) => new TokenMoves.Family(count.Count, own))];
        plan.Claims.Add((StartOrder.Booleans, (network, _) => new TokenMoves(network, families, groupOf, exclusions, kin)));
    }

    private int[] MembersOf(int group) => groups.TryGetValue(group, out var found) ? found.Members : [group];

    /// <summary>Null unless each atom says that a 0/1 variable is 1.</summary>
    private int[]? Bits(IEnumerable<Atom> atoms) =>
        atoms.All(atom => atom is { IsUpper: false, Value: 1 } && plan.Domains[atom.Variable] is { Min: 0, Max: <= 1 })
            ? [.. atoms.Select(atom => atom.Variable).Where(variable => plan.Domains[variable].Max == 1)] : null;

    private (int Count, int[] Groups)? CountIn(Statement statement) => statement switch
    {
        AtMostOneStatement { IsExact: true } choice when Bits(choice.Atoms) is { } bits => (1, bits),
        LinearStatement { IsEquation: true, Low: { } count } sum when count > 0 && count < sum.Terms.Length
            && Array.TrueForAll(sum.Terms, term => term.Factor == 1) && Bits(sum.Terms.Select(term => new Atom(term.Side, 1))) is { } bits
            && bits.Length > count => ((int)count, bits),
        _ => null,
    };

    private int[]? ExclusiveIn(Statement statement) => statement switch
    {
        AtMostOneStatement choice => Bits(choice.Atoms.Where(atom => !atom.IsUpper)),
        Clause { Atoms: [var a, var b] } => Bits([!a, !b]),
        _ => null,
    };
}
