using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeeSharp.Compiler;

namespace BeeSharp;

/// <summary>A solution as JSON, to store and to start a later search from.</summary>
/// <example>
/// <code>
/// File.WriteAllText("plan.json", SolutionFormat.ToJson(plan));
/// model.Solve(new() { Start = SolutionFormat.Parse(File.ReadAllText("plan.json")) });
/// </code>
/// </example>
public static class SolutionFormat
{
    private const string Name = "BeeSharp solution";
    private const int Version = 1;

    /// <summary>The name and the value of each variable, in the order of declaration.</summary>
    public static string ToJson(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        IEnumerable<string> pairs = solution.Model.AllVariables.Zip(solution.Values,
            (variable, value) =>
                $"[\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(variable.Name))}\", {Solution.Show(variable, value)}]");
        return $"{{\"format\": \"{Name}\", \"version\": {Version}, \"values\": [\n{string.Join(",\n", pairs)}\n]}}\n";
    }

    /// <summary>
    /// The stored values, for <see cref="SolveOptions.Start"/>, which matches them to a model's variables by name and checks them.
    /// </summary>
    /// <param name="json">What <see cref="ToJson"/> gave.</param>
    /// <param name="name">How errors name the text.</param>
    /// <exception cref="InputException">It is no stored solution, or one of a later version.</exception>
    public static Solution Parse(string json, string name = "solution")
    {
        ArgumentNullException.ThrowIfNull(json);
        InputException Error(string message, int line = 0, int column = 0) =>
            new(new Diagnostic(name, new(line, column, 0, 0), isError: true, message));
        try
        {
            if (JsonNode.Parse(json) is not JsonObject root || root["format"]?.ToString() != Name)
                throw Error("this is no stored solution");
            if (root["version"]?.ToJsonString() is var version && version != $"{Version}")
                throw Error($"this solution has version {version ?? "none"}, and only version {Version} is known here");

            var (model, values) = (new Model(), new List<long>());
            foreach (JsonNode? pair in root["values"] as JsonArray ?? throw Error("the list of values is missing"))
                values.Add(Declare(model, pair) ?? throw Error($"entry {values.Count + 1} is not a name with an integer, true or false"));
            return new(model, [.. values]);
        }
        catch (JsonException problem)
        {
            throw Error("this is not valid JSON", (int)(problem.LineNumber ?? -1) + 1, (int)(problem.BytePositionInLine ?? -1) + 1);
        }
        catch (Exception problem) when (problem is ArgumentException or InvalidOperationException)
        {
            throw Error($"this is not valid JSON: {problem.Message}");
        }
    }

    private static long? Declare(Model model, JsonNode? pair)
    {
        if (pair is not JsonArray { Count: 2 } both || (both[0], both[1]) is not (JsonValue key, JsonValue value)) return null;
        if (!key.TryGetValue(out string? variable)) return null;
        if (value.TryGetValue(out bool holds))
        {
            model.NewBool(variable);
            return holds ? 1 : 0;
        }
        if (!value.TryGetValue(out long number) || number is < -Domain.Limit or > Domain.Limit) return null;
        model.NewInt(variable, number, number);
        return number;
    }
}
