using System.Runtime.CompilerServices;

namespace BeeSharp.Support;

/// <summary>
/// The work and the memory of one compilation or engine, and the caller's wish to stop. Whoever charges it also polls, so a loop that
/// pays for its work obeys the limits. Both throw, which leaves the owner of no further use.
/// </summary>
internal sealed class Budget(long limit, CancellationToken cancellation = default)
{
    public const int BytesPerVariable = 96, BytesPerConstraint = 256, BytesPerLiteral = 16, BytesPerClause = 4 * BytesPerLiteral;

    /// <summary>A tick is about the time of looking at one bound, and a unit of work about a microsecond.</summary>
    public const int TicksPerUnit = 250;

    // An engine that is asked to stop has the grace to reach a point from which it can go on later.
    private const long TicksBetweenPolls = 50 * TicksPerUnit, TicksOfGrace = 20_000 * TicksPerUnit;

    private long nextPoll, endOfGrace = long.MaxValue;

    /// <summary>The work so far. Unlike time, it is the same in every run.</summary>
    public long Ticks { get; private set; }

    public long Work => Ticks / TicksPerUnit;

    /// <summary>The bytes so far, by estimate.</summary>
    public long Used { get; private set; }

    /// <summary>What the clauses of all constraints so far take at least, whether or not they are written yet.</summary>
    public long Promised { get; set; }

    /// <summary>A lower limit than the user's, for a formula that is being tried while other engines are at work.</summary>
    public double Allowance { get; set; } = double.MaxValue;

    /// <summary>Whether it was the allowance that stopped the compiling.</summary>
    public bool IsOverdrawn { get; private set; }

    public CancellationToken Cancellation { get; set => (field, endOfGrace) = (value, long.MaxValue); } = cancellation;

    /// <summary>For loops that can stop where they are, and go on later.</summary>
    public bool IsCancelled => Cancellation.IsCancellationRequested;

    /// <summary>What <see cref="Ticks"/> will be after so much more work.</summary>
    public long TicksAfter(long work) => long.CreateSaturating(Ticks + Math.BigMul(work, TicksPerUnit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Charge(long ticks)
    {
        Ticks = unchecked(Ticks + ticks);
        if (Ticks >= nextPoll) Poll();
    }

    /// <summary>For a tight loop: charges a tick for each position, but only at every thousandth or so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Visit(int position)
    {
        const int Stride = 1024;
        if ((position & (Stride - 1)) == Stride - 1) Charge(Stride);
    }

    /// <summary>The items, each charged as it is taken.</summary>
    public IEnumerable<T> Each<T>(IEnumerable<T> items, long ticks = 4)
    {
        foreach (T item in items)
        {
            Charge(ticks);
            yield return item;
        }
    }

    public void Spend(long bytes)
    {
        Expect(bytes);
        Used += bytes;
    }

    /// <summary>Refuses at once what would not fit, before time goes into building it.</summary>
    public void Expect(double bytes)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (Used + bytes > limit)
            throw new LimitException($"the formula needs more than the memory limit of {limit / (1024.0 * 1024):0.###} MiB");
        if (Used + bytes <= Allowance) return;
        IsOverdrawn = true;
        throw new LimitException("the formula is far larger than foreseen");
    }

    public void ExpectClauses(double count) => Expect(count * BytesPerClause);

    public void ExpectConstraints(double count) => Expect(count * BytesPerConstraint);

    private void Poll()
    {
        nextPoll = Ticks + TicksBetweenPolls;
        if (!IsCancelled) return;
        endOfGrace = Math.Min(endOfGrace, Ticks + TicksOfGrace);
        if (Ticks >= endOfGrace) throw new OperationCanceledException(Cancellation);
    }
}
