namespace BeeSharp.Storage;

/// <summary>Watches the memory that the formula takes, here and in the solver, and the caller's wish to stop.</summary>
internal sealed class Budget(long limit)
{
    public const int BytesPerVariable = 96, BytesPerConstraint = 256, BytesPerLiteral = 16, BytesPerClause = 4 * BytesPerLiteral;

    public long Used { get; private set; }

    /// <summary>What the clauses of all constraints so far take at least, whether or not they are written yet.</summary>
    public long Promised { get; set; }

    /// <summary>A lower limit than the user's, for a formula that is being tried while other engines are at work.</summary>
    public double Allowance { get; set; } = double.MaxValue;

    /// <summary>Whether it was the allowance that stopped the compiling.</summary>
    public bool IsOverdrawn { get; private set; }

    public CancellationToken Cancellation { get; set; }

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
}
