using System.IO.Compression;
using System.Text;
using BeeSharp.Formats;

namespace BeeSharp.Tests;

public sealed class DecodeCommandTests : Sandbox
{
    /// <summary>A map as the first release wrote it. Later releases must keep reading it.</summary>
    private const string StoredMap = """
        beesharp map 1
        variables 3
        options simplify=True xor=False alldifferent=Direct sums=Hybrid atmostone=Auto integers=Auto without=0 memory=4294967296
        bits 1 1 1 1 2
        bits 2 1 -2 1 -1
        bits 0 1 3
        model bee
        | new_int(x,1,3)
        | new_int(y,1,4)
        | new_bool(b)
        | int_plus(x,y,5)
        | int_eq_reif(x,3,h)
        | bool_array_or([h,b])
        end 596ee5ce5d0f071d

        """;

    private const string OriginalMap = """
        (b,bool,-3).
        (w,int,order(min(2),[2,4,-1,-1])).
        (k,int,order(min(-14),[])).
        (nth(3,a),int,direct(min(1),[4,3,-1,5])).
        end_bee_map.

        """;

    private const string Answer = "s SATISFIABLE\nv 1 -2\nv 3 0\n", Decoded = "x = 2\ny = 3\nb = true\n----------\n";

    [Theory]
    [InlineData(Answer, Decoded)]
    [InlineData("SAT\n1 3\n", Decoded)]
    [InlineData("c a comment\ns UNSATISFIABLE\n", Unsatisfiable + "\n")]
    [InlineData("INDET\n", Unknown + "\n")]
    public void A_stored_map_of_version_1_is_read(string answer, string expected) =>
        Assert.Equal(new(0, expected, ""), Decode(StoredMap, answer));

    [Theory]
    [InlineData("SAT\n1 -2 -3 0\n", "not a solution")]
    [InlineData("SAT\n1 -2 3 4 0\n", "only 3 variables")]
    [InlineData("SAT\n1 two 0\n", "<stdin>:2:3: error: ")]
    [InlineData("", "there is no answer")]
    public void A_wrong_answer_is_refused(string answer, string message) => Decode(StoredMap, answer).Failed(1, message);

    [Fact]
    public void A_map_that_was_changed_cut_or_written_by_a_later_release_is_refused()
    {
        Decode(StoredMap.Replace("bits 2", "bits 3"), Answer).Failed(1, "checksum");
        Decode(StoredMap[..StoredMap.IndexOf("| int_eq", StringComparison.Ordinal)], Answer).Failed(1, "cut short");
        Decode(StoredMap.Replace("map 1", "map 2"), Answer).Failed(1, "has version 2, but this release reads version 1");
        Decode(OriginalMap.Replace("end_bee_map.", ""), Answer).Failed(1, "cut short");
        Decode("p cnf 1 1\n1 0\n", Answer).Failed(1, "this is a CNF, not its map");
    }

    [Fact]
    public void The_originals_maps_are_read()
    {
        Assert.Equal(["b = false w = 3 k = -14 nth(3,a) = 2"], Decode(OriginalMap, "SAT\n1 2 3 0\n").Solutions);
        Decode(OriginalMap, "SAT\n1 2 3 4 0\n").Failed(1, "the bits of 'nth(3,a)' spell no value");
    }

    [Theory]
    [InlineData("m.bee", "new_int(x,[-7,0,1000000000000])\nnew_int(y,0,2000000000000)\nint_plus(x,x,y)\nint_gt(y,0)\n",
        "x = 1000000000000 y = 2000000000000")]
    [InlineData("m.bee", "new_int(x,1,9)\r\nnew_temp_int(t,2,9)\rint_times(t,t,x) % é\nint_gt(x,4)", "x = 9")]
    [InlineData("m.fzn", "var 1..3: x;\narray [1..2] of var int: a :: output_array([1..2]) = [x, 7];\n"
        + "constraint int_lt(2, x);\nsolve satisfy;\n", "a = array1d(1..2, [3, 7]);")]
    public void What_a_real_solver_finds_is_decoded_without_the_models_file(string name, string model, string solution)
    {
        foreach (string[] options in new string[][] { [], ["--no-simplify"] })
        {
            Bee(["compile", Write(name, model), "-o", At("m.cnf"), "--map", At("m.map"), .. options]).Succeeded();
            File.Delete(At(name));
            Assert.Equal([solution], BeeWithInput(Run("cadical", "m.cnf").Output, "decode", At("m.map"), "-").Succeeded().Solutions);
        }
    }

    [Fact]
    public void Symmetry_is_broken_only_if_asked_and_the_answer_still_decodes()
    {
        string model = Write("m.bee", "new_int(a,1,4) new_int(b,1,4) new_int(c,1,4) new_temp_int(d,1,4) allDiff([a,b,c,d])");
        Assert.NotEqual(Bee("compile", model).Output, Bee("compile", model, "--break-symmetry").Output);
        Bee("compile", model, "--break-symmetry", "-o", At("m.cnf"), "--map", At("m.map")).Succeeded();
        Assert.Equal(["a = 1 b = 2 c = 3"], BeeWithInput(Run("cadical", "m.cnf").Output, "decode", At("m.map"), "-").Succeeded().Solutions);
    }

    [Fact]
    public void Files_as_people_save_them_give_the_clean_files_result()
    {
        string model = Write("m.bee", Sum);
        Func<string, byte[]>[] variants =
        [
            text => [.. Encoding.UTF8.GetPreamble(), .. Encoding.UTF8.GetBytes(text)],
            text => [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text.Replace("\n", "\r\n"))],
            text => Encoding.BigEndianUnicode.GetBytes(text),
            text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
            text => Encoding.UTF8.GetBytes(text.Replace(' ', '\u00A0').Replace('-', '\u2212')),
            Gzipped,
        ];
        foreach (Func<string, byte[]> save in variants)
        {
            File.WriteAllBytes(At("map"), save(StoredMap));
            File.WriteAllBytes(At("answer"), save(Answer));
            File.WriteAllBytes(At("values"), save("x = 2\ny = 3\n----------\n"));
            Assert.Equal(new(0, Decoded, ""), Bee("decode", At("map"), At("answer")));
            Bee("check", model, At("values")).Succeeded();
        }
    }

    [Fact]
    public void Mutated_maps_and_answers_give_a_solution_or_a_clean_error()
    {
        var random = new Random(3);
        string[] solutions = ["x = 1 y = 4 b = true", "x = 2 y = 3 b = true", "x = 3 y = 2 b = true", "x = 3 y = 2 b = false"];
        for (int round = 0; round < 600; round++)
        {
            Ran ran = (round % 4) switch
            {
                0 => Decode(Mutations.Of(StoredMap, random), Answer),
                1 => Decode(StoredMap, Mutations.Of(Answer, random)),
                2 => Decode(Mutations.Resealed(Mutations.Of(StoredMap, random)), Answer),
                _ => Decode(Mutations.Of(OriginalMap, random), "SAT\n1 2 3 0\n"),
            };
            if (ran.Code != 0) ran.Failed(1, "error: ");
            else if (round % 4 < 2) Assert.Empty(ran.Solutions.Except(solutions));
        }
    }

    private static byte[] Gzipped(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress)) gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private Ran Decode(string map, string answer) => BeeWithInput(answer, "decode", Write("m.map", map), "-");
}

/// <summary>Small random damage to the files that the program writes for itself.</summary>
internal static class Mutations
{
    private static readonly string[] Pieces =
        ["", "", "0", "1", "-", " ", "\n", ",", "(", "]", "x", "2147483648", "-2147483648", "9223372036854775807", "-9223372036854775808"];

    public static string Of(string text, Random random)
    {
        int start = random.Next(text.Length);
        int length = Math.Min(random.Next(2) == 0 ? random.Next(2) : random.Next(12), text.Length - start);
        return text[..start] + Pieces[random.Next(Pieces.Length)] + text[(start + length)..];
    }

    /// <summary>Mends the checksum, so that the damage reaches the checks behind it.</summary>
    public static string Resealed(string text)
    {
        string[] lines = text.TrimEnd('\n').Split('\n')[..^1];
        return $"{string.Join('\n', lines)}\nend {lines.Aggregate(new Checksum(), (checksum, line) => checksum.With(line))}\n";
    }
}
