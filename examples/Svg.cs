using System.Xml.Linq;

namespace BeeSharp.Examples;

/// <summary>SVG as XML elements, so that any text is escaped.</summary>
internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, params (string Name, object Value)[] attributes) => new(Namespace + name,
        attributes.Select(each => new XAttribute(each.Name, each.Value is double number ? Math.Round(number, 1) : each.Value)));

    public static XElement Text(double x, double y, string text, params (string Name, object Value)[] attributes)
    {
        XElement element = Element("text", [("x", x), ("y", y), ("dy", "0.35em"), .. attributes]);
        element.Add(text);
        return element;
    }

    /// <summary>A title shows when the pointer rests on the element.</summary>
    public static XElement WithTitle(this XElement element, string title)
    {
        element.Add(new XElement(Namespace + "title", title));
        return element;
    }

    /// <summary>Hues a golden angle apart, so that any few differ clearly.</summary>
    public static string Colour(int index, int lightness) => $"hsl({(205 + 137 * index) % 360}, 70%, {lightness}%)";

    public static void CheckTarget(string? target, string? input)
    {
        if (target is "") throw new ExampleException("--svg needs the name of a file");
        if (target is not null && input is not (null or "")
            && Path.GetFullPath(input).Equals(Path.GetFullPath(target), StringComparison.OrdinalIgnoreCase))
            throw new ExampleException("the drawing would overwrite the input", target);
    }

    public static string Document(double width, double height, IEnumerable<XElement> content)
    {
        XElement root = Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"),
            ("font-family", "sans-serif"), ("font-size", 13), ("text-anchor", "middle"));
        root.Add(Element("rect", ("width", width), ("height", height), ("fill", "white")), content);
        return root + "\n";
    }
}
