using BeeSharp.Engines.Sat;

namespace BeeSharp.Compiler;

/// <summary>
/// Prints each variable's bits as the paper does: <c>b = [1,1,1,1,1,1,-a8,-a7]</c>. A bit is named after the first variable that has it.
/// </summary>
internal static class BitListing
{
    // Ones are written out from threshold 1, as in the paper, unless there would be more than this; so are holes.
    private const int MaxPadding = 1000;

    public static IEnumerable<string> Lines(Store store, IEnumerable<(IVariable Variable, IntView View)> variables)
    {
        var names = new Dictionary<int, (string Name, bool IsNegative)>();
        string Show(Literal literal, string name)
        {
            literal = store.Find(literal);
            if (literal.IsConstant) return literal == Literal.True ? "1" : "0";
            names.TryAdd(literal.Variable, (name, literal.IsNegative));
            var (first, isNegative) = names[literal.Variable];
            return isNegative == literal.IsNegative ? first : "-" + first;
        }

        foreach (var (variable, x) in variables)
        {
            string name = variable.Name, stem = char.IsLetter(name.LastOrDefault()) ? name : name + "_";
            Domain declared = variable.Domain;
            string List(IEnumerable<long> values, Func<long, string> bit) => $"[{string.Join(',', values.Select(bit))}]";
            string Order(IEnumerable<long> thresholds) => List(thresholds, value => Show(store.OrderBit(x, value), stem + value));

            long from = declared.Min is >= 0 and <= MaxPadding ? 1 : declared.Min + 1;
            yield return $"{name} = " + (variable is BoolVar ? Show(store.OrderBit(x, 1), name) : x.Root switch
            {
                { IsFixed: false, Unary: null } => Binary(Readout.Terms(store, x), (digit, i) => Show(digit, $"{stem}b{i}")),
                { IsFixed: false, Unary.HasOrder: false } =>
                    "direct " + List(x.ToArray(), value => $"{value}:{Show(store.DirectBit(x, value), $"{stem}is{value}")}"),
                _ when declared.Max - from - x.Size > MaxPadding => $"{x.Min} + {Order(x.ToArray().Skip(1))}",
                _ => (from == 1 ? "" : $"{from - 1} + ") + Order(Domain.Range(from, declared.Max).Values),
            });
        }
    }

    private static string Binary((long Offset, (long Weight, Literal Literal)[] Terms) number, Func<Literal, int, string> show) =>
        $"{number.Offset} + binary [{string.Join(',', number.Terms.Select((term, i) => $"{term.Weight}:{show(term.Literal, i)}"))}]";
}
