using BeeSharp.Kinds;

namespace BeeSharp.Problems;

/// <summary>
/// Finds the graph that a model keeps free of cycles by a depth, a load or a time that rises along its arcs, as in the formulation of
/// Miller, Tucker and Zemlin. A node is a side with a clause that offers arcs into it. Such differences say next to nothing as rows of a
/// relaxation, but their graph has the cuts of a tour.
/// </summary>
internal sealed class MtzGraph
{
    public const int Outside = -1;

    // Enough for a time and a few loads. An atom that switches on many more differences would take long to follow.
    private const int MostRises = 8;

    private readonly HashSet<(Atom If, Atom Then)> implications;
    private readonly Dictionary<Atom, (Side From, Side To)[]> risesOf;
    private readonly Dictionary<Side, (Atom[] Atoms, int Arcs)> clauseOf = [];

    private MtzGraph(Statement[] statements, ILookup<Atom, (Side From, Side To)> guarded)
    {
        implications = [.. statements.SelectMany(ImplicationsOf)];
        risesOf = guarded.Select(rises => (If: rises.Key, Then: rises.Key)).Concat(implications.Where(pair => guarded.Contains(pair.Then)))
            .GroupBy(pair => pair.If, (atom, pairs) => (atom, pairs.SelectMany(pair => guarded[pair.Then]).Take(MostRises).ToArray()))
            .ToDictionary();
        foreach (Statement statement in statements)
        {
            // Two tasks in either order have one arc into each, and make no such graph.
            if (statement is Clause clause) Offer(clause.Atoms, leastArcs: 2);
            if (statement is AtMostOneStatement { IsExact: true } choice) Offer(choice.Atoms, leastArcs: 1);
        }
    }

    /// <summary>The nodes of the graph. An inlet's origin is a position among them, or <see cref="Outside"/>.</summary>
    public static Node[] Find(Structure structure)
    {
        ILookup<Atom, (Side, Side)> guarded = structure.Precedences.Where(rise => rise.Lag > 0)
            .SelectMany(rise => new[] { rise, rise.Mirrored }).ToLookup(rise => rise.Guard, rise => (rise.Earlier, rise.Later));
        return guarded.Count == 0 ? [] : new MtzGraph(structure.Problem.Statements, guarded).Nodes();
    }

    private static IEnumerable<(Atom If, Atom Then)> ImplicationsOf(Statement statement) => statement switch
    {
        Clause { Atoms: [var a, var b] } => [(!a, b), (!b, a)],
        ConjunctionStatement { ImpliesInputs: true } gate => gate.Inputs.Select(input => (gate.Result, input)),
        _ => [],
    };

    private (Side From, Side To)[] ArcsOf(Atom atom) => risesOf.GetValueOrDefault(atom, []);

    private void Offer(Atom[] atoms, int leastArcs)
    {
        if (atoms.Count(risesOf.ContainsKey) < leastArcs) return;
        foreach (var (side, arcs) in atoms.SelectMany(atom => ArcsOf(atom).Select(arc => arc.To).Distinct()).CountBy(side => side))
            if (arcs >= leastArcs && arcs > clauseOf.GetValueOrDefault(side).Arcs) clauseOf[side] = (atoms, arcs);
    }

    private Node[] Nodes()
    {
        var positions = clauseOf.Keys.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int Origin(Atom atom, Side side) => ArcsOf(atom).Where(arc => arc.To == side && positions.ContainsKey(arc.From))
            .Select(arc => positions[arc.From]).FirstOrDefault(Outside);
        (int From, Atom IsTaken)[][] inlets =
            [.. clauseOf.Select(pair => Array.ConvertAll(pair.Value.Atoms, atom => (Origin(atom, pair.Key), atom)))];
        ILookup<int, Atom> leaving = inlets.SelectMany(own => own).ToLookup(inlet => inlet.From, inlet => inlet.IsTaken);
        return leaving.Any(arcs => arcs.Key != Outside) ? [.. inlets.Select((own, node) => NodeOf(own, leaving[node]))] : [];
    }

    // An atom that rules out all arcs from the node says that it is absent.
    private Node NodeOf((int From, Atom IsTaken)[] inlets, IEnumerable<Atom> leaving)
    {
        int absence = Array.FindIndex(inlets, inlet =>
            inlet.From == Outside && leaving.All(arc => arc == !inlet.IsTaken || implications.Contains((arc, !inlet.IsTaken))));
        return absence < 0 ? new(inlets, Atom.False) : new([.. inlets[..absence], .. inlets[(absence + 1)..]], inlets[absence].IsTaken);
    }

    /// <summary>The arcs into a node, of which one is taken unless it is absent.</summary>
    public sealed record Node((int From, Atom IsTaken)[] Inlets, Atom IsAbsent);
}
