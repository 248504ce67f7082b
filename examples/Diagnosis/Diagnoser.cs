using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>
/// Minimal-cardinality diagnosis: the fewest gates whose faults explain an observation. A faulty gate may output anything, but in a
/// smallest diagnosis it outputs the opposite of what it should, or it could be left out. So simulation can check a diagnosis.
/// </summary>
internal sealed class Diagnoser
{
    private readonly Netlist circuit;
    private readonly Observation seen;
    private readonly Cones cones;

    public Diagnoser(Netlist circuit, Observation seen, bool mergeCones = true)
    {
        (this.circuit, this.seen) = (circuit, seen);
        bool[] healthy = circuit.Simulate(seen.Inputs, []);
        cones = new(circuit, healthy, mergeCones);

        bool?[] observed = new bool?[healthy.Length];
        foreach (var (output, value) in circuit.Outputs.Zip(seen.Outputs)) observed[output] = value;

        // Blaming each output that is still wrong when its turn comes gives a diagnosis, so a bound and a place to start.
        bool[] forced = [.. healthy];
        var signals = new BoolExpr[healthy.Length];
        foreach (var (i, gate) in circuit.Gates.Index())
        {
            bool expected = gate.Kind == GateKind.Input ? healthy[i] : gate.Compute(forced);
            forced[i] = observed[i] ?? expected;
            if (cones.IsSettled[i] || cones.Head[i] == Cones.None) signals[i] = healthy[i];
            else if (cones.Head[i] != i) signals[i] = Function(gate, signals);
            else
            {
                BoolVar isFaulty = Model.NewBool($"{gate.Name} is faulty");
                signals[i] = observed[i] is { } value ? (BoolExpr)value : Model.NewBool(gate.Name);
                Model.Add(isFaulty | signals[i] == Function(gate, signals));
                Model.Hint(isFaulty, forced[i] != expected);
                if (signals[i] is BoolVar signal) Model.Hint(signal, forced[i]);
                if (forced[i] != expected) WrongOutputs.Add(i);
                Suspects.Add((i, isFaulty));
            }
        }

        // An output that is wired to an input, or listed twice, may show what no fault explains.
        if (!circuit.Explains(WrongOutputs, seen)) Model.Add(false);
        Faults = Count(Suspects.Select(suspect => suspect.IsFaulty));
        Model.Minimize(Faults);
    }

    public Model Model { get; } = new();

    /// <summary>The heads of the cones.</summary>
    public List<(int Gate, BoolVar IsFaulty)> Suspects { get; } = [];

    private IntExpr Faults { get; }

    private List<int> WrongOutputs { get; } = [];

    /// <summary>One smallest diagnosis, or null if no faults explain the observation.</summary>
    public static int[]? One(Netlist circuit, Observation seen, SolveOptions? options = null)
    {
        var diagnoser = new Diagnoser(circuit, seen);
        if (diagnoser.WrongOutputs.Count <= 1 && circuit.Explains(diagnoser.WrongOutputs, seen)) return [.. diagnoser.WrongOutputs];
        SolveResult result = diagnoser.Model.Solve(options);
        return result is { Status: SolveStatus.Optimal, Solution: { } best } ? diagnoser.Checked(diagnoser.FaultyHeads(best)) : null;
    }

    /// <summary>Every smallest diagnosis, once each and lazily, since there may be very many.</summary>
    public static IEnumerable<int[]> All(Netlist circuit, Observation seen)
    {
        if (One(circuit, seen) is not { } smallest) return [];
        var diagnoser = new Diagnoser(circuit, seen, mergeCones: false);
        diagnoser.Model.Add(diagnoser.Faults <= smallest.Length);
        return diagnoser.Model.Solutions(diagnoser.Suspects.Select(suspect => suspect.IsFaulty))
            .SelectMany(solution => diagnoser.Expand(diagnoser.FaultyHeads(solution))).Select(diagnoser.Checked);
    }

    private static BoolExpr Function(Gate gate, BoolExpr[] signals)
    {
        BoolExpr[] inputs = Array.ConvertAll(gate.Inputs, input => signals[input]);
        BoolExpr plain = inputs is [var only] ? only
            : gate.Kind switch { GateKind.And => Constraints.All(inputs), GateKind.Or => Any(inputs), _ => Xor(inputs) };
        return gate.IsInverted ? !plain : plain;
    }

    private int[] FaultyHeads(Solution solution) =>
        [.. Suspects.Where(suspect => solution[suspect.IsFaulty]).Select(suspect => suspect.Gate)];

    /// <summary>
    /// A smallest diagnosis has at most one fault in a cone, and the rest of the circuit sees only that the head flips.
    /// So each head can be swapped, independently of the others, for any gate of its cone that flips it.
    /// </summary>
    private IEnumerable<int[]> Expand(int[] heads)
    {
        IEnumerable<int[]> diagnoses = [[]];
        foreach (int head in heads)
        {
            int[] swaps = [.. Enumerable.Range(0, head + 1)
                .Where(gate => cones.Head[gate] == head && circuit.Explains(heads.Select(each => each == head ? gate : each), seen))];
            diagnoses = diagnoses.SelectMany(_ => swaps, int[] (chosen, gate) => [.. chosen, gate]);
        }
        return diagnoses;
    }

    private int[] Checked(int[] diagnosis)
    {
        ExampleException.Check(circuit.Explains(diagnosis, seen), "the faults give the observed outputs");
        return diagnosis;
    }
}
