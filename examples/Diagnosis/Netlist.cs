namespace BeeSharp.Examples;

internal enum GateKind { Input, And, Or, Xor }

/// <summary>A signal and what drives it. NAND, NOR and XNOR are inverted; BUFF and NOT are AND and NAND of one input.</summary>
internal sealed record Gate(string Name, GateKind Kind, bool IsInverted, int[] Inputs)
{
    public bool Compute(bool[] values)
    {
        int ones = 0;
        foreach (int input in Inputs) ones += values[input] ? 1 : 0;
        return IsInverted ^ Kind switch { GateKind.And => ones == Inputs.Length, GateKind.Or => ones > 0, _ => ones % 2 == 1 };
    }

    /// <summary>Whether one input with this value decides the output.</summary>
    public bool IsDecidedBy(bool value) => Kind == (value ? GateKind.Or : GateKind.And);
}

/// <summary>The values that were applied to a circuit's inputs and seen at its outputs.</summary>
internal sealed record Observation(bool[] Inputs, bool[] Outputs)
{
    public static Observation Parse(Netlist circuit, Word inputs, Word outputs) =>
        new(Bits(inputs, circuit.InputCount, "inputs"), Bits(outputs, circuit.Outputs.Length, "outputs"));

    private static bool[] Bits(Word word, int count, string what)
    {
        bool[] bits = [.. word.Characters().Select(bit =>
            bit.Text is "0" or "1" ? bit.Text == "1" : throw bit.Error($"expected 0 or 1, but found '{bit.Text}'"))];
        return bits.Length == count ? bits : throw word.Error($"the circuit has {count} {what}, but {bits.Length} values are given");
    }
}

/// <summary>A combinational circuit: its inputs first, then each gate after those that feed it.</summary>
internal sealed record Netlist(Gate[] Gates, int InputCount, int[] Outputs)
{
    /// <summary>The value of each signal when the <paramref name="faulty"/> gates give the opposite of what they should.</summary>
    public bool[] Simulate(bool[] inputs, IEnumerable<int> faulty)
    {
        bool[] values = [.. inputs, .. new bool[Gates.Length - InputCount]];
        foreach (int gate in faulty) values[gate] = true;
        for (int gate = InputCount; gate < Gates.Length; gate++) values[gate] ^= Gates[gate].Compute(values);
        return values;
    }

    public bool Explains(IEnumerable<int> faulty, Observation seen)
    {
        bool[] values = Simulate(seen.Inputs, faulty);
        return Outputs.Select(output => values[output]).SequenceEqual(seen.Outputs);
    }
}
