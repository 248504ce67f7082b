using System.Numerics;
using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>A level starts at 0, and each event changes it at its time. Between times, it lies within the limits.</summary>
internal sealed record ReservoirNode(IntExpr[] Times, IntExpr[] Changes, IntExpr Min, IntExpr Max) : GlobalNode
{
    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) =>
        new ReservoirNode(map(Times), map(Changes), map([Min])[0], map([Max])[0]);

    public override bool Holds(Valuation values)
    {
        var steps = new SortedDictionary<BigInteger, BigInteger>();
        foreach (var (time, change) in values[Times].Zip(values[Changes])) steps[time] = steps.GetValueOrDefault(time) + change;
        BigInteger level = 0, min = values[Min], max = values[Max];
        return steps.Values.Prepend(0).All(step => (level += step) >= min && level <= max);
    }

    protected override BoolExpr Expand()
    {
        IntExpr LevelAt(IntExpr time) => Sum(Times.Zip(Changes, (own, change) => If(own <= time, change, 0)));
        return All(Times.Select(LevelAt).Prepend(0).Select(level => Min <= level & level <= Max));
    }
}
