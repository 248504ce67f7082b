using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;

namespace BeeSharp.Engines.Sat;

/// <summary>The functions of native/beecadical.cpp. A negative result is one of the constants here, or minus an errno.</summary>
internal static unsafe partial class CadicalNative
{
    public const int OutOfMemory = -10000, InternalError = -10001;

    private const string Library = "beecadical";

    private static readonly (string? Version, string? Failure) Loaded = Load();

    /// <summary>CaDiCaL's version, or null where it cannot be loaded.</summary>
    public static string? Version => Loaded.Version;

    /// <summary>Why a library that is there does not load; null if it loads, or if there is none.</summary>
    public static string? Failure => Loaded.Failure;

    [LibraryImport(Library, EntryPoint = "bee_new", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int New(string configuration, int seed, string? proofPath, out Handle solver);

    [LibraryImport(Library, EntryPoint = "bee_reserve")]
    public static partial int Reserve(Handle solver, int variables);

    [LibraryImport(Library, EntryPoint = "bee_add")]
    public static partial int Add(Handle solver, ReadOnlySpan<int> literals, int count);

    [LibraryImport(Library, EntryPoint = "bee_phase")]
    public static partial int Phase(Handle solver, ReadOnlySpan<int> literals, int count, [MarshalAs(UnmanagedType.Bool)] bool force);

    [LibraryImport(Library, EntryPoint = "bee_solve")]
    public static partial int Solve(Handle solver, ReadOnlySpan<int> assumptions, int count, int conflictLimit, int* stop);

    [LibraryImport(Library, EntryPoint = "bee_model")]
    public static partial int Model(Handle solver, Span<byte> values, int count);

    [LibraryImport(Library, EntryPoint = "bee_conflicts")]
    public static partial long Conflicts(Handle solver);

    [LibraryImport(Library, EntryPoint = "bee_active")]
    public static partial int Active(Handle solver);

    [LibraryImport(Library, EntryPoint = "bee_irredundant")]
    public static partial long Irredundant(Handle solver);

    [LibraryImport(Library, EntryPoint = "bee_failed")]
    public static partial int Failed(Handle solver, int assumption);

    [LibraryImport(Library, EntryPoint = "bee_delete")]
    private static partial void Delete(nint solver);

    [LibraryImport(Library, EntryPoint = "bee_version")]
    private static partial nint VersionText();

    private static (string?, string?) Load()
    {
        try
        {
            return (Marshal.PtrToStringUTF8(VersionText()), null);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException)
        {
            return (null, error is DllNotFoundException ? ReasonIn(error.Message) : error.Message);
        }
    }

    /// <summary>After its first line, the message has one for each path that was tried. Most of those say that it is not there.</summary>
    private static string? ReasonIn(string message) => message.Split('\n', StringSplitOptions.TrimEntries).Skip(1)
        .FirstOrDefault(line => line != "" && !Absent().IsMatch(line));

    [GeneratedRegex(@"beecadical(\.so)?: cannot open shared object file: No such file|no such file\)")]
    private static partial Regex Absent();

    internal sealed class Handle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
    {
        protected override bool ReleaseHandle()
        {
            Delete(handle);
            return true;
        }
    }
}
