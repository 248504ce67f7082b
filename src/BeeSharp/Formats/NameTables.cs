using System.Diagnostics.CodeAnalysis;

namespace BeeSharp.Formats;

internal static class NameTables
{
    /// <summary>Looks up a piece of the text, without copying it where .NET allows that.</summary>
    public static bool TryFind<T>(this Dictionary<string, T> table, ReadOnlySpan<char> name, [MaybeNullWhen(false)] out T value) =>
#if NET9_0_OR_GREATER
        table.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out value);
#else
        table.TryGetValue(name.ToString(), out value);
#endif
}
