using BeeSharp.Engines.LocalSearch;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>See <see cref="TransitNode"/>. The moves of its tour take it, so it needs no invariant.</summary>
internal sealed record TransitStatement(Affine[] Next, Affine[] Levels, Affine[] Ends, Legs Legs) : Statement, IOnlyForLocalSearch
{
    public bool IsExact { get; init; }

    public long? Absent { get; init; }

    public Affine[] BreakStarts { get; init; } = [];

    public long[] BreakLengths { get; init; } = [];

    public override void Visit(Scope scope)
    {
        scope.Add(Role.Choice, Next);
        scope.Add(Role.Amount, [.. Levels, .. Ends, .. BreakStarts]);
    }

    public override void Draw(ProblemGraph graph) => graph.Ordered(this, [.. Operands()], Id);
}
