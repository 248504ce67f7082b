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

    public static string Document(double width, double height, IEnumerable<XElement> content)
    {
        XElement root = Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"),
            ("font-family", "sans-serif"), ("font-size", 13), ("text-anchor", "middle"));
        root.Add(Element("rect", ("width", width), ("height", height), ("fill", "white")), content);
        return root + "\n";
    }
}
