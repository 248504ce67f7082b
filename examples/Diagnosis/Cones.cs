namespace BeeSharp.Examples;

/// <summary>
/// Which gates need suspecting. If every path from a gate to an output passes through another gate, that one dominates it, and a fault
/// there can do all that the first can. The gates that nothing dominates head the cones, and some smallest diagnosis has heads alone.
/// </summary>
internal sealed class Cones
{
    /// <summary>The head of a gate that no output depends on.</summary>
    public const int None = -1;

    private readonly Netlist circuit;

    /// <param name="circuit">The circuit.</param>
    /// <param name="healthy">The value of each signal without faults.</param>
    /// <param name="merge">
    /// Whether to go on: a settled gate passes no fault along, so fewer paths remain and cones merge. This keeps the size of the
    /// smallest diagnoses, but not the way back to all of them.
    /// </param>
    public Cones(Netlist circuit, bool[] healthy, bool merge)
    {
        this.circuit = circuit;
        Head = new int[circuit.Gates.Length];
        IsSettled = [.. circuit.Gates.Select(gate => gate.Kind == GateKind.Input)];
        do FindHeads();
        while (Settle(healthy) && merge);
    }

    /// <summary>For each gate, the last one that dominates it, or itself.</summary>
    public int[] Head { get; }

    /// <summary>Whether a signal keeps its healthy value whichever heads are faulty.</summary>
    public bool[] IsSettled { get; }

    private void FindHeads()
    {
        Array.Fill(Head, None);
        foreach (int output in circuit.Outputs) Head[output] = output;
        for (int gate = Head.Length - 1; gate >= 0; gate--)
        {
            if (Head[gate] == None || IsSettled[gate]) continue;
            foreach (int input in circuit.Gates[gate].Inputs)
                if (!IsSettled[input]) Head[input] = Head[input] == None || Head[input] == Head[gate] ? Head[gate] : input;
        }
    }

    private bool Settle(bool[] healthy)
    {
        bool changed = false;
        for (int gate = 0; gate < Head.Length; gate++)
        {
            if (IsSettled[gate] || Head[gate] == gate) continue;
            bool all = true, decided = false;
            foreach (int input in circuit.Gates[gate].Inputs)
            {
                all &= IsSettled[input];
                decided |= IsSettled[input] && circuit.Gates[gate].IsDecidedBy(healthy[input]);
            }
            changed |= IsSettled[gate] = all || decided;
        }
        return changed;
    }
}
