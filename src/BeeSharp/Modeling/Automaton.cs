namespace BeeSharp;

/// <summary>A deterministic finite automaton, for <see cref="Constraints.Regular"/>. States are any integers.</summary>
public sealed class Automaton
{
    private readonly Dictionary<(int State, long Symbol), int> next = [];
    private readonly HashSet<int> accepting;

    /// <summary>Makes an automaton. A symbol without a transition rejects the word.</summary>
    /// <exception cref="ArgumentException">Two transitions leave one state on one symbol for different states.</exception>
    public Automaton(int start, IEnumerable<int> accepting, IEnumerable<(int From, long Symbol, int To)> transitions)
    {
        Start = start;
        this.accepting = [.. accepting];
        Transitions = [.. transitions.Distinct()];
        foreach (var (from, symbol, to) in Transitions)
        {
            if (!next.TryAdd((from, Domain.Checked(symbol)), to))
                throw new ArgumentException($"State {from} has two transitions on symbol {symbol}.", nameof(transitions));
        }
    }

    internal int Start { get; }

    internal (int From, long Symbol, int To)[] Transitions { get; }

    internal IEnumerable<int> Accepting => accepting;

    internal bool Accepts(int state) => accepting.Contains(state);

    internal bool TryStep(int state, long symbol, out int target) => next.TryGetValue((state, symbol), out target);
}
