using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>
/// One build of the library under the diagnosis example, which uses only the public API. Each build gets its own copy of the example
/// and of this class, so that two can take turns in one process. Only the runtime's own types cross between the copies.
/// </summary>
internal sealed class LibraryBuild : AssemblyLoadContext
{
    private static readonly ConcurrentDictionary<string, Netlist> Circuits = [];

    public LibraryBuild(string library)
    {
        string example = typeof(Diagnoser).Assembly.Location;
        Version = Shared.Digest([library, example]);
        LoadFromAssemblyPath(Path.GetFullPath(library));
        LoadFromAssemblyPath(example);
        Type copy = LoadFromAssemblyPath(typeof(LibraryBuild).Assembly.Location).GetType(typeof(LibraryBuild).FullName!)!;
        Diagnose = copy.GetMethod(nameof(Run), BindingFlags.Static | BindingFlags.NonPublic)!
            .CreateDelegate<Func<string, string, string, int, (int[]?, double)>>();
    }

    /// <inheritdoc cref="Row.Version"/>
    public string Version { get; }

    /// <summary>From a circuit's file, its inputs, its outputs and a limit, the faulty gates and the seconds that it took.</summary>
    public Func<string, string, string, int, (int[]?, double)> Diagnose { get; }

    private static (int[]?, double) Run(string file, string inputs, string outputs, int limit)
    {
        Netlist circuit = Circuits.GetOrAdd(file, NetlistReader.Read);
        Observation seen = Observation.Parse(circuit, new(inputs, file), new(outputs, file));
        long start = Stopwatch.GetTimestamp();
        int[]? faulty = Diagnoser.One(circuit, seen, new() { TimeLimit = TimeSpan.FromSeconds(limit) });
        return (faulty, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
