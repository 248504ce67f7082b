using BeeSharp.Formats;
using BeeSharp.Formats.Bee;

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

    /// <summary>The model as .bee text that has the same solutions over the same variables, in the same order.</summary>
    /// <remarks>
    /// Parts of nested expressions become hidden variables, and several objectives become one weighted sum.
    /// A name that is repeated, or that the language does not allow, is changed. Hints and labels are left out.
    /// </remarks>
    /// <exception cref="LimitException">A hidden variable or the weighted sum would be past <see cref="Domain.Limit"/>.</exception>
    public static string ToBee(this Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new BeeWriter(model).Write();
    }

    /// <summary>Writes the text of <see cref="ToBee"/>. If the model is past a limit, nothing is written.</summary>
    /// <inheritdoc cref="ToBee" path="/exception"/>
    public static void WriteBee(this Model model, TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(output);
        output.Write(model.ToBee());
    }
}
