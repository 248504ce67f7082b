namespace BeeSharp.Examples;

/// <summary>Reads the ISCAS <c>.bench</c> format: <c>INPUT(a)</c>, <c>OUTPUT(z)</c> and <c>z = NAND(a, b)</c>, in any order.</summary>
internal static class NetlistReader
{
    private sealed record Definition(Word Name, GateKind Kind, bool IsInverted, Word[] Inputs);

    public static Netlist Read(string file)
    {
        var definitions = new OrderedDictionary<string, Definition>();
        var outputs = new List<Word>();
        void Define(Definition signal)
        {
            if (!definitions.TryAdd(signal.Name.Text, signal))
                throw signal.Name.Error($"'{signal.Name.Text}' is already defined on line {definitions[signal.Name.Text].Name.Line}");
        }

        foreach (Word[] line in Word.ReadLines(file, @"[=(),]|[^\s=(),]+"))
        {
            switch (line[0].Text.ToUpperInvariant(), line)
            {
                case ("INPUT", [_, { Text: "(" }, var name, { Text: ")" }]): Define(new(Name(name), GateKind.Input, false, [])); break;
                case ("OUTPUT", [_, { Text: "(" }, var name, { Text: ")" }]): outputs.Add(Name(name)); break;
                case (_, [var name, { Text: "=" }, var kind, { Text: "(" }, .. var list]): Define(ReadGate(Name(name), kind, list)); break;
                default: throw line[0].Error("expected INPUT(name), OUTPUT(name) or name = GATE(name, ...)");
            }
        }
        foreach (Word used in definitions.Values.SelectMany(signal => signal.Inputs).Concat(outputs))
            if (!definitions.ContainsKey(used.Text)) throw used.Error($"'{used.Text}' is neither an input nor a gate");
        if (outputs.Count == 0) throw new ExampleException("the circuit has no OUTPUT", file);

        List<Definition> sorted = Sorted(definitions);
        Dictionary<string, int> number = sorted.Index().ToDictionary(each => each.Item.Name.Text, each => each.Index);
        int[] Numbers(IEnumerable<Word> names) => [.. names.Select(name => number[name.Text])];
        return new(
            [.. sorted.Select(signal => new Gate(signal.Name.Text, signal.Kind, signal.IsInverted, Numbers(signal.Inputs)))],
            sorted.Count(signal => signal.Kind == GateKind.Input),
            Numbers(outputs));
    }

    private static Word Name(Word word) => "=(),".Contains(word.Text[0]) ? throw word.Error($"expected a name before '{word.Text}'") : word;

    private static Definition ReadGate(Word name, Word kind, Word[] list)
    {
        if (list is not [.., { Text: ")" }]) throw list.LastOrDefault(kind).Error("expected the line to end with ')'");
        Word[] inputs = [.. list.Chunk(2).Select(pair => Name(pair[0]))];
        for (int i = 1; i < list.Length - 1; i += 2)
            if (list[i].Text != ",") throw list[i].Error($"expected ',' before '{list[i].Text}'");

        string type = kind.Text.ToUpperInvariant();
        if (type is "NOT" or "BUF" or "BUFF" && inputs.Length > 1) throw inputs[1].Error($"{type} takes one input");
        return new(name, type switch
        {
            "AND" or "NAND" or "NOT" or "BUF" or "BUFF" => GateKind.And,
            "OR" or "NOR" => GateKind.Or,
            "XOR" or "XNOR" => GateKind.Xor,
            _ => throw kind.Error($"unknown gate '{kind.Text}'; expected AND, NAND, OR, NOR, XOR, XNOR, NOT or BUFF"),
        }, type is "NAND" or "NOR" or "XNOR" or "NOT", inputs);
    }

    private static List<Definition> Sorted(OrderedDictionary<string, Definition> definitions)
    {
        var readers = definitions.Values.SelectMany(gate => gate.Inputs, (gate, input) => (gate, input))
            .ToLookup(e => e.input.Text, e => e.gate);
        var waiting = definitions.ToDictionary(each => each.Key, each => each.Value.Inputs.Length);
        List<Definition> sorted = [.. definitions.Values.Where(signal => signal.Kind == GateKind.Input)];
        for (int i = 0; i < sorted.Count; i++)
            foreach (Definition reader in readers[sorted[i].Name.Text])
                if (--waiting[reader.Name.Text] == 0) sorted.Add(reader);
        if (sorted.Count == definitions.Count) return sorted;

        // Walking back through gates that still wait must come round to one of them again.
        Definition stuck = definitions.Values.First(gate => waiting[gate.Name.Text] > 0);
        for (var seen = new HashSet<string>(); seen.Add(stuck.Name.Text);)
            stuck = definitions[stuck.Inputs.First(input => waiting[input.Text] > 0).Text];
        throw stuck.Name.Error($"'{stuck.Name.Text}' depends on itself");
    }
}
