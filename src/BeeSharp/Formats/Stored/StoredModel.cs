using BeeSharp.Formats;
using BeeSharp.Formats.Stored;

namespace BeeSharp;

/// <summary>
/// Saves a model as it was built, so that the loaded one is searched in just the same way. Unlike .bee text it keeps tasks and routes
/// whole, and preferences, hints and labels too. It is for programs to read, and a file that was edited is refused.
/// </summary>
public static class StoredModel
{
    internal const string Kind = "model";
    internal const int Version = 1;

    /// <summary>Writes a file. If that fails, a file that was there is left as it was.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(Model model, string path)
    {
        ArgumentNullException.ThrowIfNull(model);
        OutputFile.WriteWhole(path, stream => Save(model, stream));
    }

    /// <summary>Writes to a stream, and leaves it open.</summary>
    public static void Save(Model model, Stream output)
    {
        ArgumentNullException.ThrowIfNull(model);
        RecordWriter.WriteFile(output, Kind, Version, records => new StoredModelWriter(model, records).Write());
    }

    /// <summary>Reads a file, plain or compressed with gzip. <see cref="Model.Variables"/> are in their old order.</summary>
    /// <exception cref="InputException">It is no stored model, a damaged one, or one of a later version.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Model Load(string path) => Load(File.OpenRead(path), path);

    /// <summary>Reads a stream to its end, and closes it. Errors give it the name.</summary>
    /// <exception cref="InputException">It is no stored model, a damaged one, or one of a later version.</exception>
    public static Model Load(Stream input, string name)
    {
        ArgumentNullException.ThrowIfNull(input);
        using TextReader text = TextInput.Open(input, name);
        return new StoredModelReader(new(text, name, Kind, Version)).Read();
    }
}
