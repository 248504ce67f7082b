namespace BeeSharp;

internal static class Tune
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;

    public static readonly double Worth = Get("Worth", 100), Direct = Get("Direct", 8), Pairwise = Get("Pairwise", 12), Total = Get("Total", 4e6), Chain = Get("Chain", 1), Cores = Get("Cores", 1), Near = Get("Near", 1), Log = Get("Log", 0), DirectSum = Get("DirectSum", 0), Shrink = Get("Shrink", 50);
}
