using System.Runtime.InteropServices;
using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// The items, of which there is at least one, spell a path through a <see cref="MddBuilder"/>: a table or a regular constraint.
/// </summary>
/// <remarks>Unit propagation on its clauses removes every value that is on no path.</remarks>
internal sealed class Mdd(IntView[] items, List<MddEdge>[] layers) : CoreConstraint, IStated
{
    public override bool IsCostly => true;

    // Two columns are plain clauses, unless the second is a function of the first, which local search can follow.
    public bool CanBeStated => items.Length > 2 || layers[^1].DistinctBy(edge => edge.From).Count() == layers[^1].Count;

    public static Mdd OfTable(IntView[] items, long[][] rows) => new(items, MddBuilder.OfTable(items, rows));

    public static Mdd OfAutomaton(Store store, IntView[] items, Automaton automaton) =>
        new(items, MddBuilder.OfAutomaton(store, items, automaton));

    public override Cost Foresee(Store store) => Cost.Of(4.0 * layers.Sum(layer => layer.Count));

    public override void Watch(Store store) => Store.Watch(this, items);

    public override Outcome Simplify(Store store)
    {
        KeepSupported(store, Rule.DiagramSupport);
        return items.Count(item => !item.IsFixed) <= 1 && IsSettled() ? Outcome.Done : Outcome.Keep;
    }

    public override Outcome Decompose(Store store)
    {
        Prepare(store);
        foreach (IntView item in items) store.PreferDirect(item);
        if (items.Length == 2) PostSupports(store);
        else PostFlow(store);
        return Outcome.Done;
    }

    public Outcome Prepare(Store store)
    {
        KeepSupported(store, Rule.None);
        MddBuilder.Reduce(layers);
        return Outcome.Keep;
    }

    public void State(StatementSink sink) =>
        sink.Add(new MddStatement(sink.AffinesOf(items), [.. layers.Zip(items, Allowed)]));

    private static MddEdge[] Allowed(List<MddEdge> layer, IntView item) => [.. layer.Where(edge => item.Contains(edge.Value))];

    private void KeepSupported(Store store, Rule rule)
    {
        for (int i = 0; i < items.Length; i++)
        {
            IntView item = items[i];
            layers[i].RemoveAll(edge => !item.Contains(edge.Value));
        }
        MddStatement.Prune(layers);
        for (int i = 0; i < items.Length; i++)
            store.RestrictTo(items[i], [.. layers[i].Select(edge => edge.Value).Distinct().Order()], rule);
    }

    // Narrowing one item may have narrowed another view of its cell, and then the edges are out of date.
    private bool IsSettled() => Enumerable.Range(0, items.Length).All(i => layers[i].TrueForAll(edge => items[i].Contains(edge.Value)));

    // Two columns need no literals of their own: each value implies one of its partners.
    private void PostSupports(Store store)
    {
        ILookup<int, long> firsts = layers[0].ToLookup(edge => edge.To, edge => edge.Value);
        ILookup<int, long> seconds = layers[1].ToLookup(edge => edge.From, edge => edge.Value);
        foreach (MddEdge edge in layers[0]) PostOneOf(store, store.Is(items[0], edge.Value), items[1], [.. seconds[edge.To]]);
        foreach (IGrouping<long, MddEdge> value in layers[1].GroupBy(edge => edge.Value))
            PostOneOf(store, store.Is(items[1], value.Key), items[0], [.. value.SelectMany(edge => firsts[edge.From]).Order()]);
    }

    /// <summary>Gives a literal to each node and each bundle.</summary>
    private void PostFlow(Store store)
    {
        var nodes = new Dictionary<long, Literal> { [0] = Literal.True };
        for (int i = 0; i < items.Length; i++)
        {
            var bundles = new MddBundles(CollectionsMarshal.AsSpan(layers[i]));
            var taken = new Literal[bundles.Count];
            Literal[] Taken(int[] some) => Array.ConvertAll(some, bundle => taken[bundle]);
            for (int bundle = 0; bundle < taken.Length; bundle++)
                PostOneOf(store, taken[bundle] = store.NewLiteral(), items[i], [.. bundles[bundle].Select(edge => edge.Value)]);
            foreach (var (node, leaving) in bundles.Leaving)
                store.Post(new Conjunction(!nodes[node], Literal.Negated(Taken(leaving)), Direction.Both));
            foreach (var (value, supports) in bundles.Spelling)
                store.Post(Conjunction.Clause([!store.Is(items[i], value), .. Taken(supports)]));
            if (i + 1 == items.Length) break;
            foreach (var (node, entering) in bundles.Entering) nodes[node] = Conjunction.Any(store, Direction.Both, Taken(entering));
        }
    }

    /// <summary>Condition → x is one of the allowed values, which rise.</summary>
    private static void PostOneOf(Store store, Literal condition, IntView x, ReadOnlySpan<long> allowed)
    {
        if (MddStatement.ForbidsFew(allowed.Length, x.Size))
        {
            foreach (long value in x.ToArray())
                if (allowed.BinarySearch(value) < 0) store.Post(Conjunction.Clause(!condition, !store.Is(x, value)));
            return;
        }
        var clause = new Literal[allowed.Length + 1];
        clause[0] = !condition;
        for (int i = 0; i < allowed.Length; i++) clause[i + 1] = store.Is(x, allowed[i]);
        store.Post(Conjunction.Clause(clause));
    }
}
