using BeeSharp.Compiler;
using BeeSharp.Engines.LocalSearch;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>result = the leg to a node's successor. Only local search gets it; the other engines get an <see cref="Element"/>.</summary>
internal sealed class Leg(LegsFrom legs, IntView next, IntView result) : CoreConstraint, IStated
{
    /// <summary>An item of an element takes about this part of the work of a comparison.</summary>
    public const double SizePerNode = 0.2;

    public override void Watch(Store store)
    {
    }

    public void State(StatementSink sink) => sink.Add(new LegStatement(sink.AffineOf(result), sink.AffineOf(next), legs));
}

internal sealed record LegStatement(Affine Result, Affine Next, LegsFrom From) : Statement, IMeasured, IOnlyForLocalSearch
{
    public override void Visit(Scope scope)
    {
        scope.Add(Role.Result | Role.Amount, Result);
        scope.Add(Role.Choice, Next);
    }

    public override void Draw(ProblemGraph graph) => graph.Ordered(this, [Result, Next], Id);

    public void AddInvariants(Network network, Func<int, bool> defines) => _ = new LegInvariant(network, this, defines(Result.Variable));
}

/// <summary>The leg to a successor, which only the routes' own moves change.</summary>
internal sealed class LegInvariant : IntegerInvariant
{
    private readonly LegStatement leg;

    public LegInvariant(Network network, LegStatement leg, bool mayDefine) : base(network, leg.Result, mayDefine)
    {
        this.leg = leg;
        network.Watch(leg.Next.Variable, this);
    }

    protected override long Compute() => leg.From.Legs[leg.From.Node, (int)Net.ValueOf(leg.Next)];

    protected override Proposal Toward(long target) => default;
}
