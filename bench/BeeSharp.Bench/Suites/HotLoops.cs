using System.CommandLine;
using BeeSharp.Examples;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using BenchmarkJob = BenchmarkDotNet.Jobs.Job;

namespace BeeSharp.Bench;

/// <summary>BenchmarkDotNet cases, each on a model that spends its time in one part of the compiler.</summary>
[MemoryDiagnoser]
public class HotLoops
{
    private readonly string text = ScalingModels.Sums(20_000).ToBee();
    private readonly Model quasigroup = Families.Quasigroup(order: 30, holes: 370);
    private readonly Model equalities = ScalingModels.Equalities(20_000), labelling = MagicLabelling.OfComplete(10, 270).Model;
    private readonly CompiledModel compiled = MagicLabelling.OfComplete(10, 270).Model.Compile();

    [Benchmark]
    public Model Read() => BeeFormat.Parse(text);

    [Benchmark]
    public CompiledModel SimplifyAllDifferent() => quasigroup.Compile();

    [Benchmark]
    public CompiledModel SimplifyEqualities() => equalities.Compile();

    [Benchmark]
    public CompiledModel EncodeSums() => labelling.Compile();

    [Benchmark]
    public void WriteDimacs() => compiled.WriteDimacs(Stream.Null);

    internal static Command Command()
    {
        var arguments = new Argument<string[]>("arguments") { Description = "For BenchmarkDotNet, after --; such as --filter '*Sums*'" };
        var dry = new Option<bool>("--dry") { Description = "Run each case once, to see that it works" };
        var command = new Command("micro", "Time the compiler's hot loops.") { arguments, dry, Shared.Out };
        command.SetAction(given =>
        {
            var job = (given.GetValue(dry) ? BenchmarkJob.Dry : BenchmarkJob.Default).WithToolchain(InProcessEmitToolchain.Instance);
            IConfig config = DefaultConfig.Instance.AddJob(job).WithArtifactsPath(given.OutPath("micro"));
            var summary = BenchmarkRunner.Run<HotLoops>(config, given.GetValue(arguments) ?? []);
            return summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success) ? 1 : 0;
        });
        return command;
    }
}
