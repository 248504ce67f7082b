namespace BeeSharp.Examples;

/// <summary>An input file in which each line is a keyword and its values, in any order of lines.</summary>
internal sealed class Sheet
{
    private readonly string file;
    private readonly string[] forms;
    private readonly List<Word[]> lines;

    /// <param name="file">Where it is.</param>
    /// <param name="forms">Such as <c>depot X Y [NAME]</c>. The values in brackets may be left out together.</param>
    public Sheet(string file, params string[] forms)
    {
        (this.file, this.forms, lines) = (file, forms, Word.ReadLines(file));
        foreach (Word[] line in lines)
        {
            string form = FormOf(line[0].Text)
                ?? throw line[0].Error($"expected one of {string.Join(", ", forms.Select(each => each.Split(' ')[0]))}");
            if (line.Length != form.Split(' ').Length && line.Length != form.Split(" [")[0].Split(' ').Length)
                throw line[0].Error($"expected {form}");
        }
    }

    /// <summary>The values of each line with this keyword.</summary>
    public Word[][] All(string keyword) => [.. lines.Where(line => line[0].Text == keyword).Select(line => line[1..])];

    public Word[] One(string keyword) => Named(keyword) is [var only] ? only : throw All(keyword)[1][0].Error($"'{keyword}' comes twice");

    /// <summary>There must be such a line, and their first values must differ.</summary>
    public Word[][] Named(string keyword)
    {
        Dictionary<string, int> seen = [];
        foreach (Word name in All(keyword).Select(values => values[0]))
            if (!seen.TryAdd(name.Text, name.Line)) throw name.Error($"{keyword} {name.Text} is already on line {seen[name.Text]}");
        return seen.Count > 0 ? All(keyword) : throw new ExampleException($"a line '{FormOf(keyword)}' is missing", file);
    }

    private string? FormOf(string keyword) => Array.Find(forms, form => form.Split(' ')[0] == keyword);
}
