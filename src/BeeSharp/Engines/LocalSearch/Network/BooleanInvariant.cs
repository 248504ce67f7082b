using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>An atom tells whether a condition holds. If the invariant defines it, its variable has just two values.</summary>
internal abstract class BooleanInvariant : Invariant
{
    private readonly Atom result;

    protected BooleanInvariant(Network network, Atom result, bool mayDefine) : base(network)
    {
        this.result = result;
        Defines = network.DefineOrWatch(result.Variable, this, mayDefine);
    }

    /// <summary>Whether the atom may hold only with the condition.</summary>
    protected bool IsSufficient { get; init; } = true;

    /// <summary>Whether the atom must hold with the condition.</summary>
    protected bool IsNecessary { get; init; } = true;

    protected bool Defines { get; }

    protected bool Result => Net.Holds(result);

    public override double Update()
    {
        bool holds = Compute();
        if (holds == Result) return 0;
        if (Defines) Net.Follow(result.Variable, holds == result.IsUpper ? Net.Min(result.Variable) : Net.Max(result.Variable));
        if (holds == Result) return 0;
        if (holds) return IsNecessary ? 1 : 0;
        return IsSufficient ? Distance() : 0;
    }

    public override Proposal ProposeRepair() =>
        Defines || result.Variable == 0 || Net.HasMoved(result.Variable) || Random.OneIn(2)
            ? Toward(Result) : Proposal.For(result ^ Result);

    public override Proposal ProposeCause(Proposal proposal) => Toward(!Result);

    protected abstract bool Compute();

    /// <summary>How far a condition that fails is from holding.</summary>
    protected virtual double Distance() => 1;

    /// <summary>A change of an input that helps the condition to hold, or to fail.</summary>
    protected abstract Proposal Toward(bool holds);
}
