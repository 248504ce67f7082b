using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Compiler;

/// <summary>"This cell of a group lies in Low..High": a direct bit, or an order bit if High is unbounded.</summary>
internal readonly record struct GroupBit(int Cell, long Low, long High);

/// <summary>A bit equals another, or true if there is no other; or it is the opposite of that.</summary>
internal readonly record struct BitEquality(GroupBit Bit, GroupBit? Other, bool IsOpposite);

/// <summary>
/// The equalities among a group's bits, by SAT. The group is compiled on its own. All bits start in one class with "true", signed by
/// a first solution. Each further solution splits the classes, and a bit that cannot be told from the first of its class is equal to it.
/// </summary>
internal static class GroupAnalysis
{
    private const int ConflictsPerQuestion = 20_000;

    /// <summary>Null if the group has no solution.</summary>
    public static List<BitEquality>? Equalities(Compilation whole, ConstraintGroup group)
    {
        CompileOptions options = whole.Store.Options with
        {
            Without = Technique.CompleteEquiPropagation,
            Trace = null,
            KnownSolution = null,
            NativeXor = false,
        };
        var alone = new Compilation(whole.Model, options, whole.Definitions);
        alone.Store.Budget.Cancellation = whole.Store.Budget.Cancellation;
        List<(GroupBit? Bit, Literal Literal)> bits = [(null, Literal.True)];
        using ISatSolver solver = SatBackend.Managed.Create(new());
        try
        {
            if (!alone.Attempt(() => Compile(alone, group, bits).AddTo(solver))) return null;
        }
        catch (LimitException)
        {
            // On its own, a group lacks the bounds that the rest of the model gives it.
            return [];
        }

        var assignment = new bool[alone.Numbering.Count + 1];
        SatStatus Solve(params Literal[] assumed)
        {
            if (assumed.Any(alone.Store.IsFalse)) return SatStatus.Unsatisfiable;
            int[] numbers = [.. assumed.Select(alone.Numbering.Of).Where(number => number != 0)];
            SatStatus status = solver.Solve(numbers, ConflictsPerQuestion, alone.Store.Budget.Cancellation);
            alone.Store.Budget.Cancellation.ThrowIfCancellationRequested();
            if (status == SatStatus.Satisfiable) solver.ReadModel(assignment);
            return status;
        }
        if (Solve() is not SatStatus.Satisfiable and var outcome) return outcome == SatStatus.Unknown ? [] : null;

        Literal[] signed = [.. bits.Select(bit => bit.Literal ^ !alone.Numbering.Holds(bit.Literal, assignment))];
        var (leaders, found) = (new int[bits.Count], new List<BitEquality>());
        for (int i = 1; i < bits.Count; i++)
        {
            while (leaders[i] is var leader && leader != i)
            {
                SatStatus status = Solve(signed[leader], !signed[i]);
                if (status == SatStatus.Unsatisfiable) status = Solve(!signed[leader], signed[i]);
                bool isOpposite = signed[i] == bits[i].Literal != (signed[leader] == bits[leader].Literal);
                if (status == SatStatus.Unsatisfiable) found.Add(new(bits[i].Bit!.Value, bits[leader].Bit, isOpposite));
                if (status != SatStatus.Satisfiable) break;
                Split(leaders, Array.ConvertAll(signed, literal => alone.Numbering.Holds(literal, assignment)));
            }
        }
        return found;
    }

    private static Cnf Compile(Compilation alone, ConstraintGroup group, List<(GroupBit?, Literal)> bits)
    {
        Store store = alone.Store;
        IntView[] copies = [.. group.Cells.Select(cell => store.NewInt(cell.Domain.Ranges))];
        foreach (var (variable, view) in group.Variables)
            alone.Lowering.Bind(variable, view.IsFixed ? view : copies[group.Cells.IndexOf(view.Cell)] * view.Scale + view.Offset);
        for (int i = 0; i < copies.Length; i++)
        {
            foreach (long value in copies[i].ToArray())
            {
                if (value > copies[i].Min) bits.Add((new(i, value, long.MaxValue), store.AtLeast(copies[i], value)));
                bits.Add((new(i, value, value), store.Is(copies[i], value)));
            }
        }
        foreach (BoolExpr condition in group.Conditions) alone.Lowering.Count(condition);
        foreach (BoolExpr condition in group.Conditions) alone.Lowering.Require(condition);
        return alone.Flush(bits.Select(bit => bit.Item2));
    }

    // Those who disagree with their leader follow the first of them.
    private static void Split(int[] leaders, bool[] values)
    {
        var newLeaders = new Dictionary<int, int>();
        for (int i = 0; i < leaders.Length; i++)
            if (values[i] != values[leaders[i]]) leaders[i] = newLeaders.TryAdd(leaders[i], i) ? i : newLeaders[leaders[i]];
    }
}
