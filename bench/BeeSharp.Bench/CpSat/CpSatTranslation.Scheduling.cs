using BeeSharp.Modeling;
using Google.OrTools.Sat;

namespace BeeSharp.Bench;

// Tasks as intervals. Flattening turns an optional task into one whose duration or demand may be 0, and this turns it back.
internal sealed partial class CpSatTranslation
{
    private readonly Dictionary<Expr, IntExpr> definitions = [];
    private readonly Dictionary<(Expr Start, Expr Size), LinearExpr> ends = [];

    private void NoteDefinitions(Model model)
    {
        foreach (Constraint constraint in model.Constraints)
            if (constraint.Condition is { Op: Op.Equal, Operands: [IntVar name, IntExpr value] }) definitions.TryAdd(name, value);
    }

    private void PostDisjunctive(IntExpr[] starts, IntExpr[] durations)
    {
        RequireNonNegative(durations);
        List<IntervalVar> tasks = [];
        foreach (var (start, duration) in starts.Zip(durations))
        {
            // CP-SAT would keep a task of duration 0 out of the others, so that counts as absent.
            var (isPresent, size) = AsOptional(duration);
            tasks.Add(Interval(start, size, size.Bounds.Min > 0 ? isPresent : duration > 0));
        }
        Target.AddNoOverlap(tasks);
    }

    private void PostCumulative(CumulativeNode node)
    {
        RequireNonNegative([.. node.Durations, .. node.Demands, node.Capacity]);
        CumulativeConstraint resource = Target.AddCumulative(Affine(node.Capacity));
        foreach (var (i, start) in node.Starts.Index())
        {
            var (lasts, size) = AsOptional(node.Durations[i]);
            var (demands, demand) = AsOptional(node.Demands[i]);
            BoolExpr isPresent = lasts.Value ? demands : demands.Value ? lasts : lasts & demands;
            resource.AddDemand(Interval(start, size, isPresent), Affine(demand));
        }
    }

    private void PostRectangles(NoOverlapNode node)
    {
        IntervalVar[] Along(IntExpr[] starts, IntExpr[] sizes) => [.. starts.Zip(sizes, (start, size) => Interval(start, size, true))];
        NoOverlap2dConstraint rectangles = Target.AddNoOverlap2D();
        foreach (var (across, down) in Along(node.X, node.Widths).Zip(Along(node.Y, node.Heights))) rectangles.AddRectangle(across, down);
    }

    private void RequireNonNegative(IntExpr[] amounts)
    {
        foreach (IntExpr amount in amounts.Where(amount => amount.Bounds.Min < 0)) Post(amount >= 0, []);
    }

    /// <summary>Reads an amount as one that is 0 unless a condition holds.</summary>
    private (BoolExpr Condition, IntExpr Amount) AsOptional(IntExpr amount)
    {
        static bool IsFlag(IntExpr factor) => factor.Bounds is { Min: 0, Max: 1 };
        if (amount is IntVar { Domain: { Count: 2, Min: 0, Max: var only } }) return (amount == only, only);
        return definitions.GetValueOrDefault(amount) switch
        {
            { Op: Op.Sum, Numbers: [> 0 and var factor, 0], Operands: [IntExpr flag] } when IsFlag(flag) => (flag == 1, factor),
            { Op: Op.Times, Operands: [IntExpr flag, IntExpr { Bounds.Min: >= 0 } factor] } when IsFlag(flag) => (flag == 1, factor),
            { Op: Op.Times, Operands: [IntExpr { Bounds.Min: >= 0 } factor, IntExpr flag] } when IsFlag(flag) => (flag == 1, factor),
            _ => (true, amount),
        };
    }

    private IntervalVar Interval(IntExpr start, IntExpr size, BoolExpr isPresent) => isPresent.Value
        ? Target.NewIntervalVar(Affine(start), Affine(size), End(start, size), "")
        : Target.NewOptionalIntervalVar(Affine(start), Affine(size), End(start, size), Literal(isPresent), "");

    /// <summary>A task that uses several resources has one end.</summary>
    private LinearExpr End(IntExpr start, IntExpr size)
    {
        if (size.Bounds.Min == size.Bounds.Max) return Affine(start) + size.Value;
        if (!ends.TryGetValue((start, size), out LinearExpr? end)) end = ends[(start, size)] = Affine(start + size);
        return end;
    }
}
