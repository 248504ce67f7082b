namespace BeeSharp.Engines.LocalSearch;

/// <summary>The temperature and the weights, as the search goes on.</summary>
internal interface ICooling
{
    double Temperature { get; }

    /// <summary>Hears of a move that would raise the cost and break nothing.</summary>
    void Observe(double rise);

    /// <summary>Hears that the present state has been saved as the best.</summary>
    void Improved();

    /// <summary>Called between moves, with the number made since the last call.</summary>
    void Advance(int moves);
}

/// <summary>
/// Cooling for <see cref="ILargeSteps"/>, which mind the cost from the start. Rounds grow longer, each from the best solution.
/// The temperature is a part of the usual rise in cost, and starts lower where a round has few moves for each thing.
/// </summary>
internal sealed class LargeStepCooling : ICooling
{
    // The work of the first round for each thing, and by how much each round is longer.
    private const double FirstTicksPerThing = 2e4, Growth = 2;

    // Temperatures, in usual rises. Only a round with so much work for each thing starts at the highest, as it needs time to cool.
    private const double Hot = 1, Cold = 0.02, TicksToMelt = 4e6, Slope = 0.25;

    // The price of a violation starts at so many usual rises, and never falls below one. It grows while there is any.
    private const double FirstPrice = 100, MostPrice = 1e30, Dearer = 1.02, Cheaper = 0.995;
    private const int Epoch = 50, Remembered = 2000;

    private readonly Network network;
    private readonly ImplicitConstraint[] structures;
    private readonly ConstraintWeights weights;
    private readonly int size;
    private double length, logRise, price = FirstPrice;
    private long start, observed, sinceEpoch;
    private bool hasSolution;

    public LargeStepCooling(Network network, SearchVariables decisions, int size)
    {
        (this.network, this.size, weights) = (network, Math.Max(size, 1), new(network));
        structures = [.. decisions.Structures.Where(structure => structure is ILargeSteps)];
        (length, network.CostWeight, network.PenaltyWeight, network.Smoothing) = (FirstTicksPerThing * this.size, 1, 1e12, 0.01);
    }

    public double Temperature { get; private set; } = double.Epsilon;

    public void Observe(double rise)
    {
        if (rise > 0) logRise += (Math.Log(rise) - logRise) / Math.Min(++observed, Remembered);
    }

    public void Improved() => hasSolution = true;

    public void Advance(int moves)
    {
        if ((sinceEpoch += moves) < Epoch) return;
        sinceEpoch = 0;
        if (network.Ticks - start >= length) BeginRound();
        double usual = Math.Exp(logRise), hot = Math.Max(2 * Cold, Hot * Math.Min(1, Math.Pow(length / size / TicksToMelt, Slope)));
        Temperature = usual * hot * Math.Pow(Cold / hot, (network.Ticks - start) / length);
        price = Math.Clamp(price * (network.Violated.Length == 0 ? Cheaper : Dearer), 1, MostPrice);
        network.PenaltyWeight = price * usual;
        weights.Raise();
    }

    private void BeginRound()
    {
        (start, length) = (network.Ticks, length * Growth);
        if (!hasSolution) return;
        network.Restore();
        foreach (ImplicitConstraint structure in structures) structure.Load(network.Saved);
        network.Keep();
    }
}
