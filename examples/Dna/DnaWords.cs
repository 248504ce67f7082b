using System.CommandLine;
using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>
/// DNA words of eight letters (CSPLib problem 33). A letter is two bits: the template bit picks A/T or C/G, and the map bit picks
/// within the pair. The conditions on words then split into conditions on templates and on maps, and each pairing gives a word.
/// </summary>
internal sealed class DnaWords
{
    private const int Length = 8, Distance = 4;
    private readonly BoolVar[][] templates, maps;

    public DnaWords(int templateCount, int mapCount)
    {
        templates = FarApart("t", templateCount);
        maps = FarApart("m", mapCount);
        foreach (BoolVar[] template in templates) Model.Add(Count(template) == Length / 2);
        for (int i = 0; i < mapCount; i++)
            for (int j = i; j < mapCount; j++) Model.Add(Differences(maps[i].Reverse(), maps[j].Select(bit => !bit)) >= Distance);
    }

    public Model Model { get; } = new();

    public static Command Command(TextWriter output)
    {
        var sizes = new Argument<int[]>("sizes") { Description = "How many templates and maps; by default 14 8, then 15 0 and 0 9" };
        var command = new Command("dna", "Find DNA words as a product of templates and maps.") { sizes };
        command.SetAction(given =>
        {
            (int, int)[] tasks = given.GetValue(sizes) switch
            {
                null or [] => [(14, 8), (15, 0), (0, 9)],
                [int t, int m] => [(ExampleException.InRange(t, 0, 70, "templates"), ExampleException.InRange(m, 0, 70, "maps"))],
                _ => throw new ExampleException("give two numbers, of templates and of maps, or none"),
            };
            foreach (var (t, m) in tasks)
            {
                string[]? words = new DnaWords(t, m).Solve();
                output.WriteLine($"{t} templates, {m} maps: {(words is null ? "impossible" : $"{words.Length} words")}");
                foreach (string[] line in (words ?? []).Chunk(8)) output.WriteLine(string.Join(' ', line));
            }
        });
        return command;
    }

    /// <summary>The three conditions of the original problem, on the letters themselves.</summary>
    public static bool AreValid(string[] words)
    {
        static bool AreFar(IEnumerable<char> x, IEnumerable<char> y) => x.Zip(y).Count(pair => pair.First != pair.Second) >= Distance;
        static char Complement(char letter) => "TGCA"["ACGT".IndexOf(letter)];

        return words.All(word => word.Count(letter => letter is 'C' or 'G') == Length / 2)
            && words.Index().All(x => words.Take(x.Index).All(y => AreFar(x.Item, y)))
            && words.All(x => words.All(y => AreFar(x.Reverse(), y.Select(Complement))));
    }

    /// <summary>The words, or null if there are not that many templates and maps.</summary>
    public string[]? Solve()
    {
        if (Model.Solve().Solution is not { } solution) return null;
        string[] words = [..
            from template in templates
            from map in maps
            select string.Concat(solution[template].Zip(solution[map], (t, m) => (t ? "CG" : "AT")[m ? 1 : 0]))];
        ExampleException.Check(AreValid(words), "the words meet the three conditions");
        return words;
    }

    private static IntExpr Differences(IEnumerable<BoolExpr> x, IEnumerable<BoolExpr> y) => Count(x.Zip(y, (a, b) => a ^ b));

    /// <summary>Bit vectors in rising order, any two of which differ in half of their places.</summary>
    private BoolVar[][] FarApart(string name, int count)
    {
        BoolVar[][] vectors = [.. Enumerable.Range(0, count).Select(i => Model.NewBools($"{name}{i}", Length))];
        for (int i = 1; i < count; i++)
        {
            Model.Add(LexLess(vectors[i - 1], vectors[i]));
            foreach (BoolVar[] earlier in vectors[..i]) Model.Add(Differences(earlier, vectors[i]) >= Distance);
        }
        return vectors;
    }
}
