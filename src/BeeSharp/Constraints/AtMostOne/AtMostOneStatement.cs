using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>At most one of the atoms holds, or exactly one.</summary>
internal sealed record AtMostOneStatement(Atom[] Atoms, bool IsExact) : Statement, IPropagated, ILinearized, IMeasured, IImplicit
{
    private const int MaxPairwise = 5;

    public int Rank => 0;

    /// <summary>The z of z = x + y + ... over Booleans, which is what it says if it is exact and only one atom is negative.</summary>
    public Atom? Total => IsExact && Atoms.Length > 2 && Array.FindAll(Atoms, atom => atom.IsUpper) is [var only] ? !only : null;

    /// <summary>The atoms are the engine's.</summary>
    public static void Add(LcgEngine engine, Atom[] atoms, bool isExact)
    {
        atoms = Array.FindAll(atoms, atom => !engine.Trail.IsFalse(atom));
        if (isExact) engine.AddClause(atoms);
        if (atoms.Length > MaxPairwise)
        {
            engine.Add(new AtMostOnePropagator(atoms), atoms.Length);
            return;
        }
        for (int j = 0; j < atoms.Length; j++)
            for (int i = 0; i < j; i++) engine.AddClause(!atoms[i], !atoms[j]);
    }

    public override void Visit(Scope scope) => scope.Add(Atoms);

    public override void Draw(ProblemGraph graph) => graph.AddAtoms(graph.NewNode(this, IsExact ? 1 : 0), ProblemGraph.Tag.Member, Atoms);

    public void Load(Loader loader) => Add(loader.Engine, loader.Of(Atoms), IsExact);

    public void AddRows(Linearization lp) =>
        lp.Rows.Add([.. lp.Loader.Of(Atoms).Select(atom => (1L, lp.Rows.Indicator(atom)))], IsExact ? 1 : null, 1);

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new CountInvariant(network, Atoms, IsExact ? 1 : 0, most: 1);

    public bool Claim(NetworkPlan plan)
    {
        if (!IsExact || Atoms.Length < 2 || !Atoms.All(plan.IsBoolean) || !plan.TryReserve(Variables())) return false;
        plan.Claims.Add((StartOrder.Booleans, (network, placeOf) => new ExactlyOneMoves(network, Atoms, placeOf)));
        return true;
    }
}
