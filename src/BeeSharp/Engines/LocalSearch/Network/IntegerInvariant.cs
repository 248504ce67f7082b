using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>An integer is a function of others. If the invariant defines it, it follows as far as its domain allows.</summary>
internal abstract class IntegerInvariant : Invariant
{
    private readonly Affine result;
    private readonly bool defines;

    protected IntegerInvariant(Network network, Affine result, bool mayDefine) : base(network)
    {
        this.result = result;
        defines = network.DefineOrWatch(result.Variable, this, mayDefine);
    }

    /// <summary>By how much one step of an input usually changes the value.</summary>
    protected double Unit { get; init; } = 1;

    protected long Result => Net.ValueOf(result);

    public override double Update()
    {
        long value = Compute();
        if (defines) Net.Follow(result.Variable, Net.Reaching(result, value, upwards: true));
        return value == Result ? 0 : Steps(Math.Abs(value - Result), Unit);
    }

    public override Proposal ProposeRepair() =>
        defines || result.IsConstant || Net.HasMoved(result.Variable) || Random.OneIn(2) ? Toward(Result) : Net.Propose(result, Compute());

    public override Proposal ProposeCause(Proposal proposal) => Toward(result.Given(proposal.Value));

    protected abstract long Compute();

    /// <summary>A change of an input that brings the value nearer to the target.</summary>
    protected abstract Proposal Toward(long target);
}
