using static BeeSharp.Constraints;

namespace BeeSharp.Modeling;

/// <summary>The automaton accepts the word that the items spell.</summary>
internal sealed record RegularNode(IntExpr[] Items, Automaton Automaton) : GlobalNode
{
    public override IEnumerable<(IntExpr[], Interval)> Ranges =>
        [(Items, Interval.Hull(Automaton.Transitions.Select(step => step.Symbol)))];

    public override double ExpansionSize => (double)Items.Length * Automaton.Transitions.Length;

    public override GlobalNode Over(Func<IntExpr[], IntExpr[]> map) => this with { Items = map(Items) };

    public override bool Holds(Valuation values)
    {
        int state = Automaton.Start;
        return values[Items].All(symbol => Automaton.TryStep(state, long.CreateSaturating(symbol), out state)) && Automaton.Accepts(state);
    }

    protected override BoolExpr Expand()
    {
        var reached = new Dictionary<int, BoolExpr> { [Automaton.Start] = true };
        foreach (IntExpr symbol in Items)
        {
            reached = Automaton.Transitions.Where(step => reached.ContainsKey(step.From))
                .GroupBy(step => step.To, step => reached[step.From] & symbol == step.Symbol)
                .ToDictionary(ways => ways.Key, ways => Any(ways));
        }
        return Any(reached.Where(state => Automaton.Accepts(state.Key)).Select(state => state.Value));
    }
}
