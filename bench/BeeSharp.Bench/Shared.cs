using System.CommandLine;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>The options and files that the suites have in common.</summary>
internal static class Shared
{
    public static string Root { get; } = Environment.GetEnvironmentVariable("BEE_ROOT") ?? ".";

    public static Option<string> Bee { get; } = Option("--bee", "The bee command to measure", Path.Combine(Root, "dist/bin/bee"));

    public static Option<string> Out { get; } = Option("--out", "The folder for results", Path.Combine(Root, "artifacts/bench"));

    public static Option<string> Only { get; } = Option("--only", "A regular expression that selects models by name", "");

    public static Option<string[]> Extra { get; } =
        new("--extra") { Description = "One more contender, as 'NAME=FLAGS' or, for another build of bee, 'NAME=PATH FLAGS'" };

    private static Option<int> Jobs { get; } = Positive("--jobs", "How many runs at a time", 1);

    private static Option<bool> Fresh { get; } = new("--fresh") { Description = "Repeat runs that are already recorded" };

    public static Option<T> Option<T>(string name, string description, T byDefault) =>
        new(name) { Description = description, DefaultValueFactory = _ => byDefault };

    public static Option<int> Positive(string name, string description, int byDefault)
    {
        Option<int> option = Option(name, description, byDefault);
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int value) && value < 1)
                result.AddError($"{name} must be positive.");
        });
        return option;
    }

    public static T WithRunOptions<T>(this T command) where T : Command
    {
        foreach (Option option in new Option[] { Only, Jobs, Fresh, Out }) command.Add(option);
        return command;
    }

    public static List<Row> Complete(this ParseResult given, string journal, List<(Row, Func<Row, Row>)> runs) =>
        Journal.Complete(given.OutPath(journal), runs, given.GetValue(Jobs), given.GetValue(Fresh), Console.Error);

    public static List<(string Name, string[] Words)> Extras(this ParseResult given, IEnumerable<string> known)
    {
        HashSet<string> names = [.. known];
        (string, string[]) Parse(string text) => text.Split('=', 2) is [[_, ..] name, var words] && names.Add(name)
            ? (name, words.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            : throw new ExampleException($"--extra needs a new name, '=' and arguments, but is '{text}'");
        return [.. (given.GetValue(Extra) ?? []).Select(Parse)];
    }

    /// <summary>A short name for the contents of some files, followed by some words.</summary>
    public static string Digest(IEnumerable<string> files, params string[] words)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string file in files) hash.AppendData(File.ReadAllBytes(file));
        hash.AppendData(System.Text.Encoding.UTF8.GetBytes(string.Join(' ', words)));
        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }

    public static List<T> Selected<T>(this ParseResult given, IEnumerable<T> items, Func<T, string> name)
    {
        try
        {
            var pattern = new Regex(given.GetRequiredValue(Only));
            List<T> selected = [.. items.Where(item => pattern.IsMatch(name(item)))];
            return selected.Count > 0 ? selected : throw new ExampleException("there is nothing to run");
        }
        catch (RegexParseException problem)
        {
            throw new ExampleException(problem.Message);
        }
    }

    /// <summary>A path in the folder for results, whose own folder exists.</summary>
    public static string OutPath(this ParseResult given, string name)
    {
        string path = Path.GetFullPath(Path.Combine(given.GetRequiredValue(Out), name));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    public static void Publish(this ParseResult given, string name, string markdown)
    {
        File.WriteAllText(given.OutPath(name), markdown);
        Console.WriteLine(markdown);
        Console.Error.WriteLine($"Written to {given.OutPath(name)}");
    }
}
