using System.Globalization;

namespace BeeSharp.Search;

/// <summary>The lines of <see cref="SolveOptions.Log"/>.</summary>
internal static class SearchLog
{
    public static string Line(SolveProgress news)
    {
        string source = news.Strategy ?? news.Phase switch
        {
            SolvePhase.Compiling => "compiling",
            SolvePhase.Searching => "searching",
            _ => "optimising",
        };
        string best = news.Best is { } value ? FormattableString.Invariant($"best {value}") : "";
        string bound = news.Bound is { } proved ? FormattableString.Invariant($"bound {proved}") : "";
        return Line(news.Elapsed, $"{source,-22}{best,-16} {bound}");
    }

    public static string Line(TimeSpan elapsed, string text) =>
        string.Create(CultureInfo.InvariantCulture, $"{elapsed.TotalSeconds,8:F3} s  {text}").TrimEnd();
}
