using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>An odd number of the atoms hold. If this defines one of them, that is the first.</summary>
internal sealed record ParityStatement(Atom[] Atoms) : Statement, IReified, IPropagated, ILinearized, IMeasured
{
    // A longer parity is cut into pieces, since its clauses double with each atom.
    private const int LongestPiece = 4;

    public Atom Result => Atoms.FirstOrDefault(Atom.False);

    public override void Visit(Scope scope) => scope.Add(Atoms);

    public override void Draw(ProblemGraph graph) => graph.AddAtoms(graph.NewNode(this), ProblemGraph.Tag.Member, Atoms);

    public void Load(Loader loader)
    {
        var rest = new Queue<Atom>(loader.Of(Atoms));
        while (rest.Count > LongestPiece)
        {
            Atom piece = loader.Engine.NewBoolean();
            AddClauses(loader.Engine, [!piece, rest.Dequeue(), rest.Dequeue(), rest.Dequeue()]);
            rest.Enqueue(piece);
        }
        AddClauses(loader.Engine, [.. rest]);
    }

    // The clauses of a longer one are too weak to be worth rows.
    public void AddRows(Linearization lp)
    {
        if (Atoms.Length != 3) return;
        Atom[] atoms = lp.Loader.Of(Atoms);
        lp.AddClause(atoms, isLazy: true);
        for (int i = 0; i < atoms.Length; i++) lp.AddClause([.. atoms.Select((atom, k) => atom ^ k != i)], isLazy: true);
    }

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new ParityInvariant(network, this, defines(Result.Variable));

    private static void AddClauses(LcgEngine engine, ReadOnlySpan<Atom> atoms)
    {
        Span<Atom> clause = stackalloc Atom[atoms.Length];
        for (int row = 0; row < 1 << atoms.Length; row++)
        {
            for (int i = 0; i < atoms.Length; i++) clause[i] = atoms[i] ^ (row >> i & 1) == 1;
            if (int.PopCount(row) % 2 == 0) engine.AddClause(clause);
        }
    }
}
