namespace BeeSharp.Bench;

/// <summary>How the plots draw each contender: colours that the colour-blind can tell apart, and dashes once those run out.</summary>
internal static class Pens
{
    private static readonly string[] Colours = ["#e69f00", "#0072b2", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000"];

    public static string Colour(int contender) => Colours[contender % Colours.Length];

    public static (string, object)[] Line(int contender) =>
        [("fill", "none"), ("stroke", Colour(contender)), ("stroke-width", 2), ("stroke-dasharray", $"6,{contender / Colours.Length * 3}")];
}
