using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>Exactly one of some Booleans holds, and a move shifts it to another: an integer written as a row of a 0/1 matrix.</summary>
internal sealed class ExactlyOneMoves : ImplicitConstraint
{
    private readonly Atom[] atoms;
    private readonly int[] placeOf;
    private readonly int chosen;

    public ExactlyOneMoves(Network network, Atom[] atoms, int[] placeOf) : base(network)
    {
        (this.atoms, this.placeOf, chosen) = (atoms, placeOf, network.NewCells(1));
        foreach (var (i, atom) in atoms.Index()) placeOf[atom.Variable] = i;
    }

    public override IEnumerable<int> Variables => atoms.Select(atom => atom.Variable);

    private int Chosen => (int)Net[chosen];

    public override void Start()
    {
        foreach (Atom atom in atoms) Make(!atom);
        Choose(Random.Below(atoms.Length));
    }

    public override void Load(ReadOnlySpan<long> values)
    {
        for (int i = 0; i < atoms.Length; i++)
            if (atoms[i].HoldsIn(values)) Choose(i);
    }

    public override double MoveAtRandom(int variable, double allowance)
    {
        Choose(placeOf[variable] == Chosen ? Another() : placeOf[variable]);
        return 0;
    }

    public override Proposal Apply(Proposal proposal)
    {
        if (proposal.Value != Net[proposal.Variable]) MoveAtRandom(proposal.Variable, 0);
        return default;
    }

    private int Another()
    {
        bool canSwap = Net.Trail.Length > 0 && Net.Vacated >= 0 && Net.Vacated < atoms.Length && Net.Vacated != Chosen;
        return canSwap && Random.OneIn(2) ? (int)Net.Vacated : (Chosen + 1 + Random.Below(atoms.Length - 1)) % atoms.Length;
    }

    private void Choose(int place)
    {
        Net.Vacated = Chosen;
        Make(!atoms[Chosen]);
        Make(atoms[place]);
        Net.Write(chosen, place);
    }

    private void Make(Atom atom) => Net.Set(atom.Variable, atom.IsUpper ? Net.Min(atom.Variable) : Net.Max(atom.Variable));
}
