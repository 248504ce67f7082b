namespace BeeSharp.Engines.LocalSearch;

/// <summary>Finds the temperature at which a given share of the rises in cost that moves have lately offered would be accepted.</summary>
internal sealed class TemperatureControl
{
    // Four bins for each power of two, read off the bits of a double.
    private const int Shift = 50, Lowest = (1023 - 16) << 2, Bins = 80 << 2;

    private const double Enough = 4000, Step = 1.05;

    private readonly double[] counts = new double[Bins];
    private double total;

    public double Temperature { get; private set; } = 1;

    public void Observe(double rise)
    {
        counts[Math.Clamp((BitConverter.DoubleToInt64Bits(rise) >> Shift) - Lowest, 0, Bins - 1)]++;
        total++;
    }

    public void Aim(double share)
    {
        if (total == 0) return;
        while (Accepted() < share * total) Temperature *= Step;
        while (Accepted() > share * total) Temperature /= Step;
        if (total < Enough + 8 / share) return;
        for (int bin = 0; bin < Bins; bin++) counts[bin] = counts[bin] < 0.01 ? 0 : counts[bin] / 2;
        total = 0;
        foreach (double count in counts) total += count;
    }

    private double Accepted()
    {
        double accepted = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            double rise = BitConverter.Int64BitsToDouble((long)(bin + Lowest) << Shift);
            if (rise > 16 * Temperature) break;
            if (counts[bin] > 0) accepted += counts[bin] * Math.Exp(-rise / Temperature);
        }
        return accepted;
    }
}
