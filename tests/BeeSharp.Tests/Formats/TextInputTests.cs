using System.IO.Compression;
using System.Text;
using BeeSharp.Formats;

namespace BeeSharp.Tests;

public class TextInputTests
{
    private const string Clean = "% größe\nnew_int(x, -1, 4)\n";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    public void Every_form_of_Unicode_is_read_with_or_without_a_mark_or_gzip(string name)
    {
        foreach (string mark in new[] { "", "\uFEFF" })
        {
            byte[] bytes = Encoding.GetEncoding(name).GetBytes(mark + Clean);
            Assert.Equal(Clean, Read(bytes));
            Assert.Equal(Clean, Read(Gzip(bytes)));
        }
    }

    [Fact]
    public void Bytes_that_are_no_UTF8_are_Windows_1252() =>
        Assert.Equal("ö € -1 …é", Read([0xF6, 32, 0x80, 0xA0, 0x96, 49, 32, 0x85, 0xE9]));

    [Fact]
    public void Line_ends_blanks_and_minus_signs_become_plain_wherever_a_block_ends()
    {
        static string Many(string line) => string.Concat(Enumerable.Repeat(line, 20_000));
        Assert.Equal(Many("a\n -1é😀\n\n"), Read(Encoding.UTF8.GetBytes(Many("a\r\n\u00A0\u22121é😀\r\r\n"))));
    }

    [Fact]
    public void An_empty_file_is_empty_text() => Assert.Equal("", Read([]) + Read([0xEF, 0xBB, 0xBF]) + Read([0xFF, 0xFE]));

    [Fact]
    public void Gzip_members_are_joined() => Assert.Equal("ab", Read([.. Gzip([97]), .. Gzip([98])]));

    [Fact]
    public void Gzip_that_is_cut_short_anywhere_or_damaged_is_refused()
    {
        byte[] whole = Gzip(Encoding.UTF8.GetBytes(Clean));
        for (int length = 2; length < whole.Length; length++) Assert.Contains("cut short", Refusal(whole[..length]));
        whole[^6] ^= 1;
        Assert.Contains("damaged", Refusal(whole));
    }

    [Theory]
    [InlineData("FD377A585A00", "xz")]
    [InlineData("425A6839314159", "bzip2")]
    [InlineData("28B52FFD", "zstd")]
    [InlineData("504B0304", "zip")]
    [InlineData("7F454C46020101000000000000000000", "binary")]
    public void Other_formats_are_named(string hex, string cause) => Assert.Contains(cause, Refusal(Convert.FromHexString(hex)));

    [Fact]
    public void A_file_that_says_it_is_too_long_is_refused_before_any_of_it_is_handed_out()
    {
        var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            byte[] line = [.. Enumerable.Repeat((byte)' ', (1 << 20) - 1), (byte)'\n'];
            for (int i = 0; i <= TextInput.MaxBytes >> 20; i++) zip.Write(line);
        }
        using TextReader reader = TextInput.Open(new MemoryStream(packed.ToArray()), "big");
        Assert.StartsWith("big:257:1: error: the text is longer", Assert.Throws<InputException>(() => reader.Peek()).Message);
    }

    [Fact]
    public void The_size_limit_holds_after_decompression()
    {
        byte[] mebibyte = Gzip([.. Enumerable.Repeat((byte)' ', 1 << 20)]);
        byte[] bomb = [.. Enumerable.Repeat(mebibyte, (TextInput.MaxBytes >> 20) + 1).SelectMany(member => member)];
        using TextReader reader = TextInput.Open(new MemoryStream(bomb), "big");
        char[] buffer = new char[1 << 16];
        var error = Assert.Throws<InputException>(() =>
        {
            while (reader.Read(buffer) > 0) continue;
        });
        Assert.Equal("big:1:1: error: the text is longer than the limit of 256 MiB", error.Message);
    }

    [Theory]
    [InlineData("int_ge", "int_geq")]
    [InlineData("INT_GT", "int_gt")]
    [InlineData("new_itn", "new_int")]
    [InlineData("y", null)]
    [InlineData("circuit", null)]
    public void The_nearest_spelling_is_found(string word, string? expected) =>
        Assert.Equal(expected, Spelling.Nearest(word, ["x", "int_gt", "int_geq", "int_leq", "new_int"]));

    private static string Read(byte[] bytes) => TextInput.ReadAll(new MemoryStream(bytes), "file");

    private static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress)) gzip.Write(bytes);
        return packed.ToArray();
    }
}
