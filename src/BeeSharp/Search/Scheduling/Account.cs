namespace BeeSharp.Search;

/// <summary>One strategy's standing. Its share is its weight, raised while it gains and faded while it does not.</summary>
internal sealed class Account(Strategy strategy, Policy policy)
{
    private double merit;

    // Its work up to its last gain, and since.
    private long fruitful, fruitless;

    public Strategy Strategy => strategy;

    public EngineKind Engine => strategy.Engine;

    public double Credit { get; set; }

    public double Share { get; private set; }

    /// <summary>The work of its next turn, with what it has to build first.</summary>
    public double Price { get; private set; }

    /// <summary>Whether it has its present turn only because its engine was behind.</summary>
    public bool IsOnGuarantee { get; set; }

    /// <summary>How long until it has earned what its next turn needs.</summary>
    public double Wait => (Price - Credit) / Share;

    /// <summary>Asks the strategy again, which must not be at work.</summary>
    public void Refresh()
    {
        double hope = Math.Max(policy.LeastHope, (strategy.Patience + fruitful) / (strategy.Patience + fruitful + fruitless));
        double before = Share, weight = strategy.Slot.Failure is null ? strategy.Weight : 0;
        Share = weight * (strategy.Fades ? hope : 1) * (1 + (policy.MostBoost - 1) * merit);

        // What it earned while it promised more is not left for it to spend.
        if (Credit > 0 && Share < before) Credit *= Share / before;
        Price = Share > 0 ? strategy.Setup + strategy.LengthOfTurn : 0;
    }

    public void Record(long work, double reward)
    {
        merit = policy.Memory * merit + (1 - policy.Memory) * reward;
        (fruitful, fruitless) = reward > policy.LeastReward ? (fruitful + fruitless + work, 0) : (fruitful, fruitless + work);
    }
}
