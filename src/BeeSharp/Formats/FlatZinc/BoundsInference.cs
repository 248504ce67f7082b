using System.Numerics;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// Finds a domain for each <c>var int</c>, by propagating intervals through the constraints that always hold. A bound that this leaves
/// infinite is invented: first for the variables that nothing defines, and from these follow the bounds of the others.
/// </summary>
internal sealed class BoundsInference
{
    // Around a cycle such as x < y < x, bounds creep on without end. Any of them is sound, so a few steps will do.
    private const int MostUpdates = 32;

    private readonly Dictionary<FlatVariable, Unknown> unknowns = [];
    private readonly PriorityQueue<Watcher, (int SizeClass, long Ticket)> queue = new();
    private readonly CancellationToken cancellation;
    private BigInteger reach = int.MaxValue;
    private long tickets;
    private bool isRefuted;

    private BoundsInference(CancellationToken cancellation) => this.cancellation = cancellation;

    public Interval this[FlatValue value] =>
        value.Variable is not { } variable ? Interval.Exactly(value.Number)
        : variable.IsBool ? new(0, 1)
        : unknowns.TryGetValue(variable, out Unknown? unknown) ? unknown.Bounds
        : variable.Values.Hull;

    /// <summary>Gives every variable a bounded domain, and returns those for which that may have lost solutions.</summary>
    /// <exception cref="InputException">The constraints bound a variable, but only past the supported range.</exception>
    public static List<FlatVariable> Run(FlatModel model, FlatSource source, CancellationToken cancellation)
    {
        var inference = new BoundsInference(cancellation);
        foreach (FlatVariable variable in model.Variables)
            if (!variable.IsBool && !variable.Values.IsBounded) inference.unknowns.Add(variable, new(variable.Values.Hull));
        return inference.unknowns.Count == 0 ? [] : inference.Run(model, source);
    }

    public void Narrow(FlatValue value, Interval bounds)
    {
        if (value.Variable is null || !unknowns.TryGetValue(value.Variable, out Unknown? unknown)) return;
        Interval old = unknown.Bounds, narrowed = old.Intersect(bounds);
        bool gainsEnd = narrowed.HasMin != old.HasMin || narrowed.HasMax != old.HasMax;
        if (narrowed.IsEmpty) isRefuted = true;
        else if (narrowed != old && (gainsEnd || unknown.Updates++ < MostUpdates)) Set(unknown, narrowed);
    }

    private List<FlatVariable> Run(FlatModel model, FlatSource source)
    {
        foreach (FlatCall call in model.Constraints) Watch(call);
        Propagate();
        List<FlatVariable> invented = [];
        foreach (var (variable, unknown) in unknowns)
        {
            if (isRefuted || unknown.Bounds.IsInRange) continue;
            Interval usable = unknown.Bounds.Intersect(Interval.Within(Domain.Limit));
            if (usable.IsEmpty || unknown.Bounds is { HasMin: true, HasMax: true })
                throw source.Error(variable.Span, LimitException.OutOfRange($"a bound that the constraints give '{variable.Name}'").Message);

            // Any value will do for a variable that nothing looks at.
            if (variable.IsOutput || unknown.Watchers.Count > 0 || model.Objective?.Value.Variable == variable) invented.Add(variable);
            else unknown.Bounds = Interval.Exactly(variable.Values.Domain.IsEmpty ? 0 : variable.Values.Domain.Min);
        }

        foreach (FlatVariable variable in invented.Where(variable => !variable.IsDefined)) Invent(unknowns[variable], reach);
        Propagate();
        foreach (FlatVariable variable in invented) Invent(unknowns[variable], Domain.Limit);
        Propagate();
        foreach (var (variable, unknown) in unknowns)
        {
            Domain range = isRefuted ? Domain.Of() : Domain.Range((long)unknown.Bounds.Min, (long)unknown.Bounds.Max);
            variable.Values = variable.Values.Intersect(FlatSet.Of(range));
        }
        return invented;
    }

    private void Watch(FlatCall call)
    {
        cancellation.ThrowIfCancellationRequested();
        Unknown[] watched = [.. Flattened(call.Arguments.Where(argument => argument.Type.HasFlag(FlatType.IntVariable)))
            .Select(value => value.Variable is { } variable ? unknowns.GetValueOrDefault(variable) : null)
            .OfType<Unknown>()];
        if (watched.Length == 0) return;

        FlatValue[] values = [.. Flattened(call.Arguments)];
        var watcher = new Watcher(call, BitOperations.Log2((uint)values.Length));
        BigInteger weight = call.Predicate.Name.StartsWith("int_lin_", StringComparison.Ordinal)
            ? call.Numbers(0).Aggregate(BigInteger.Zero, (sum, factor) => sum + Math.Abs(factor))
            : 0;
        foreach (Unknown unknown in watched)
        {
            unknown.Watchers.Add(watcher);
            unknown.Weight = BigInteger.Max(unknown.Weight, weight);
        }
        foreach (FlatValue value in values)
            if (value.Fits(FlatType.Int) && this[value] is { IsInRange: true } known) reach = BigInteger.Max(reach, 2 * known.Magnitude);
        Wake(watcher);
    }

    private static IEnumerable<FlatValue> Flattened(IEnumerable<FlatValue> arguments) =>
        arguments.SelectMany(argument => argument.Data is FlatArray array ? array.Items : [argument]);

    /// <summary>Cuts the bounds off about <paramref name="width"/> from zero, or from the known end if that is farther out.</summary>
    private void Invent(Unknown unknown, BigInteger width)
    {
        width = BigInteger.Min(width, unknown.Room);
        BigInteger nearestToZero = BigInteger.Clamp(0, unknown.Bounds.Min, unknown.Bounds.Max);
        Interval cut = unknown.Bounds.Intersect(new(nearestToZero - width, nearestToZero + width)).Intersect(Interval.Within(Domain.Limit));
        if (cut.IsEmpty) isRefuted = true;
        else Set(unknown, cut);
    }

    private void Set(Unknown unknown, Interval bounds)
    {
        unknown.Bounds = bounds;
        foreach (Watcher watcher in unknown.Watchers) Wake(watcher);
    }

    // Short constraints go first, so that a long sum waits until its terms have settled.
    private void Wake(Watcher watcher)
    {
        if (!watcher.IsQueued && watcher.Call.IsRequired) queue.Enqueue(watcher, (watcher.SizeClass, tickets++));
        watcher.IsQueued = true;
    }

    private void Propagate()
    {
        while (!isRefuted && queue.TryDequeue(out Watcher? watcher, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            watcher.IsQueued = false;
            BoundsRules.Apply(watcher.Call, this);
        }
    }

    private sealed class Unknown(Interval bounds)
    {
        public Interval Bounds { get; set; } = bounds;

        public List<Watcher> Watchers { get; } = [];

        public int Updates { get; set; }

        /// <summary>The greatest total weight of a sum that it is in.</summary>
        public BigInteger Weight { get; set; } = 2;

        /// <summary>The magnitude up to which those sums stay in range.</summary>
        public BigInteger Room => Domain.Limit / (2 * Weight);
    }

    private sealed record Watcher(FlatCall Call, int SizeClass)
    {
        public bool IsQueued { get; set; }
    }
}
