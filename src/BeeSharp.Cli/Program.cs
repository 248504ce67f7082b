using System.CommandLine;

namespace BeeSharp.Cli;

internal static class Program
{
    private static int Main(string[] arguments) =>
        new RootCommand("Solves finite-domain constraint models by compiling them to SAT.").Parse(arguments).Invoke();
}
