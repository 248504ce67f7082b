using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using BeeSharp.Compiler;
using BeeSharp.Search;

namespace BeeSharp.Cli;

/// <summary>The options that make up a <see cref="CompileOptions"/>.</summary>
internal sealed class CompileFlags
{
    private static readonly string Techniques =
        Arguments.OneOf(Enum.GetValues<Technique>().Where(technique => technique != Technique.None));

    private readonly Option<bool> noSimplify = Arguments.Flag("--no-simplify", "Encode the model as it is written.");
    private readonly Option<AllDifferentEncoding?> allDifferent =
        Arguments.Choice<AllDifferentEncoding>("--all-different", "The bits of all-different constraints; direct by default.");
    private readonly Option<SumEncoding?> sums = Arguments.Choice<SumEncoding>("--sums",
        "How unary integers are added; hybrid by default.");
    private readonly Option<AtMostOneEncoding?> atMostOne =
        Arguments.Choice<AtMostOneEncoding>("--at-most-one", "The clauses for \"at most one\"; auto by default.");
    private readonly Option<IntegerEncoding?> integers =
        Arguments.Choice<IntegerEncoding>("--integers", "The representation of integers; auto by default.");
    private readonly Option<long?> memoryLimit = Arguments.Value("--memory-limit", "SIZE",
        "The budget for the formula; 4G by default.", "a size with a unit, such as 500M or 8G", Arguments.ParseSize);
    private readonly Option<string[]> without = new("--without")
    {
        Description = $"Switch off a technique, to measure it: {Techniques}. May be repeated.",
        HelpName = "NAME",
    };

    public IEnumerable<Option> All => [noSimplify, allDifferent, sums, atMostOne, integers, without, memoryLimit];

    public CompileOptions Read(ParseResult parsed)
    {
        var defaults = new CompileOptions();
        return new()
        {
            Simplify = !parsed.GetValue(noSimplify),
            AllDifferent = parsed.GetValue(allDifferent) ?? defaults.AllDifferent,
            Sums = parsed.GetValue(sums) ?? defaults.Sums,
            AtMostOne = parsed.GetValue(atMostOne) ?? defaults.AtMostOne,
            Integers = parsed.GetValue(integers) ?? defaults.Integers,
            MemoryLimit = parsed.GetValue(memoryLimit) ?? defaults.MemoryLimit,
            Without = (parsed.GetValue(without) ?? []).SelectMany(names => names.Split(','))
                .Aggregate(Technique.None, (all, name) => all | TechniqueOf(name)),
        };
    }

    // Scripts may still switch off a technique that only earlier releases had.
    private static Technique TechniqueOf(string name) => name.Equals("distinct-sums", StringComparison.OrdinalIgnoreCase) ? Technique.None
        : Arguments.ParseChoice<Technique>(name) ?? throw new UsageException($"--without takes {Techniques}, not '{name}'");
}

/// <summary>What searches, and how the model is compiled for it.</summary>
internal sealed class EngineFlags(params string[] solverAliases)
{
    private readonly CompileFlags compile = new();
    private readonly Option<SolveEngine?> engine =
        Arguments.Choice<SolveEngine>("--engine", "What searches; by default all engines take turns.");
    private readonly Option<string> solver = new("--solver", solverAliases)
    {
        Description = "cadical, managed, cryptominisat, the path of an IPASIR library, or a program that reads DIMACS, with its arguments.",
        HelpName = "SOLVER",
    };

    // For the benchmark. Its names change with the search, so it is no part of the interface.
    private readonly Option<string> policy = new("--policy") { Hidden = true };

    public IEnumerable<Option> All => [engine, solver, policy, .. compile.All];

    public SolveOptions Read(ParseResult parsed) => new()
    {
        Engine = parsed.GetValue(engine) ?? SolveEngine.Auto,
        NamedBackend = parsed.GetValue(solver) is { } name ? Backend(name, parsed.GetValue(engine)) : null,
        Compile = compile.Read(parsed),
        Policy = parsed.GetValue(policy) is { } settings ? PolicyWith(settings) : new(),
    };

    private static Policy PolicyWith(string settings)
    {
        try
        {
            return new Policy().With(settings);
        }
        catch (FormatException error)
        {
            throw new UsageException($"--policy: {error.Message}");
        }
    }

    private static SatBackend Backend(string name, SolveEngine? engine) => engine == SolveEngine.Propagation
        ? throw new UsageException("--engine propagation uses no SAT solver, so it takes no --solver")
        : SatBackend.Parse(name);
}

/// <summary>The options that make up a <see cref="SolveOptions"/>, and the time limit.</summary>
internal sealed class SolveFlags
{
    private readonly EngineFlags engine = new();
    private readonly Option<TimeSpan?> timeLimit = Arguments.TimeLimit();
    private readonly Option<long?> seed =
        Arguments.Number("--seed", "Vary the search. On one thread, equal seeds give equal runs.", 0, int.MaxValue);
    private readonly Option<int?> threads = Arguments.Value("--threads", "N",
        "Search on this many threads, but no more than there are cores; or on all cores.", "a whole number from 1 to 1024, or 'all'",
        ParseThreads);

    public IEnumerable<Option> All => [timeLimit, seed, threads, .. engine.All];

    /// <summary>The <see cref="Supervisor"/> keeps the time limit, so it is not part of <see cref="Read"/>.</summary>
    public TimeSpan? TimeLimit(ParseResult parsed) => parsed.GetValue(timeLimit);

    public SolveOptions Read(ParseResult parsed) =>
        engine.Read(parsed) with { Seed = (int)(parsed.GetValue(seed) ?? 0), Threads = parsed.GetValue(threads) ?? 1 };

    /// <summary>These options as they were given, to pass on to another process.</summary>
    public IEnumerable<string> Words(ParseResult parsed) =>
        All.Select(parsed.GetResult).OfType<OptionResult>().Where(result => !result.Implicit)
        .SelectMany(result => result.Tokens.Count == 0
            ? [result.Option.Name]
            : result.Tokens.SelectMany(token => new[] { result.Option.Name, token.Value }));

    private static int? ParseThreads(string text)
    {
        if (text.Equals("all", StringComparison.OrdinalIgnoreCase)) return SolveOptions.AllCores;
        return int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count is >= 1 and <= 1024 ? count : null;
    }
}

/// <summary>When a solution is good enough.</summary>
internal sealed class StopFlags
{
    private readonly Option<double?> gap = Arguments.Value("--gap", "PART",
        "Stop once the proved bound is within this part of the best value.", "a part, such as 0.01 or 1%", Arguments.ParseFraction);
    private readonly Option<decimal?> target = Arguments.Value<decimal>("--target", "N", "Stop at a solution whose objective is this good.",
        "a number, such as 40 or -1.5", ParseTarget);
    private readonly Option<TimeSpan?> stall = Arguments.Seconds("--stall-limit", "Stop after this long without a better solution.");

    public IEnumerable<Option> All => [gap, target, stall];

    public SearchRequest Request(SolveOptions options, ParseResult parsed) =>
        new(options with { Gap = parsed.GetValue(gap) ?? 0, StallLimit = parsed.GetValue(stall) }) { Target = parsed.GetValue(target) };

    private static decimal? ParseTarget(string text) =>
        decimal.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) <= Domain.Limit ? number : null;
}

/// <summary>How many solutions to find.</summary>
internal sealed class GoalFlags
{
    private readonly Option<bool> all = Arguments.Flag("--all", "Find every solution.");
    private readonly Option<long?> count = Arguments.Number("-n", "Find at most N solutions; 0 means all.", 0);
    private readonly Option<bool> counts = Arguments.Flag("--count", "Print only the number of solutions.");

    public IEnumerable<Option> All => [all, count, counts];

    public bool Counts(ParseResult parsed) => parsed.GetValue(counts) && parsed.GetValue(count) > 0
        ? throw new UsageException("--count counts all solutions, so it takes no -n")
        : parsed.GetValue(counts);

    /// <summary>Null if it is left to the file.</summary>
    public long? Read(ParseResult parsed) =>
        parsed.GetValue(count) is { } limit ? limit == 0 ? SearchRequest.All : limit : parsed.GetValue(all) ? SearchRequest.All : null;
}
