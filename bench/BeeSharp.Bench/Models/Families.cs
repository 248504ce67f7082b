using System.CommandLine;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>The generated models. Their sizes were chosen by CP-SAT's time alone: about 0.2 to 20 s on one worker.</summary>
internal static class Families
{
    private static readonly (string Name, Func<int[], Model> Build, int[][] Sizes)[] All =
    [
        ("labelling", p => MagicLabelling.OfComplete(p[0], magic: p[1]).Model, [[7, 92], [7, 96], [8, 140], [8, 142]]),
        ("quasigroup", p => Quasigroup(order: p[0], holes: p[1]), [[32, 400], [33, 390], [35, 420], [36, 460]]),
        ("words", p => new DnaWords(templateCount: p[0], mapCount: p[1]).Model, [[14, 8], [15, 0], [0, 9]]),
        ("golomb", p => Textbook.Golomb(p[0]), [[8], [9], [10]]),
        ("design", p => Textbook.BlockDesign(p[0], p[1], p[2]), [[13, 4, 2], [15, 3, 1], [15, 7, 3], [19, 3, 1], [25, 5, 1]]),
        ("magic", p => Textbook.MagicSquare(p[0]), [[6], [7], [8], [9]]),
        ("girth", p => Textbook.Girth(vertices: p[0], edges: p[1]), [[10, 16], [11, 17], [15, 26], [16, 28]]),
        ("costas", p => Textbook.Costas(p[0]), [[12], [13], [14], [15]]),
    ];

    public static Command Command()
    {
        var folder = new Argument<string>("folder");
        var command = new Command("generate", "Write the generated models as .bee files.") { folder };
        command.SetAction(given => Write(given.GetRequiredValue(folder)).ForEach(Console.WriteLine));
        return command;
    }

    /// <summary>Returns the full paths of the files.</summary>
    public static List<string> Write(string folder)
    {
        var files = new List<string>();
        foreach (var (family, build, sizes) in All)
        {
            string place = Directory.CreateDirectory(Path.Combine(folder, family)).FullName;
            foreach (int[] size in sizes)
            {
                files.Add(Path.Combine(place, $"{string.Join('-', size)}.bee"));
                File.WriteAllText(files[^1], build(size).ToBee());
            }
        }
        return files;
    }

    public static Model Quasigroup(int order, int holes) =>
        new Quasigroup(new GridGenerator(order, seed: 0).Generate(holes, sudoku: false), sudoku: false).Model;
}
