namespace BeeSharp;

/// <summary>Reads and writes models in the .bee language.</summary>
public static class BeeFormat
{
    /// <summary>Reads a model from its text. Hidden variables are not among <see cref="Model.Variables"/>.</summary>
    /// <exception cref="InputException">The text has mistakes; the exception lists them all.</exception>
    public static Model Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return BeeFile.Read(TextInput.Normalize(text), "<text>").Model;
    }

    /// <summary>Reads a model from a file in any common encoding, plain or compressed with gzip.</summary>
    /// <exception cref="InputException">The file has mistakes; the exception lists them all.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Model Load(string path) => BeeFile.Read(TextInput.ReadAll(File.OpenRead(path), path), path).Model;
}
