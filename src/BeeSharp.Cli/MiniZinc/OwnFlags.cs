using System.CommandLine;

namespace BeeSharp.Cli;

/// <summary>The options of <c>bee fzn</c> beyond MiniZinc's standard ones. The solver's configuration declares them all.</summary>
internal sealed class OwnFlags
{
    private readonly EngineFlags engine = new("--sat-solver");
    private readonly StopFlags stop = new();
    private readonly Option<bool> confirm = SolveCommand.ConfirmFlag();

    public IEnumerable<Option> All => [confirm, .. stop.All, .. engine.All];

    /// <summary>As MiniZinc's <c>extraFlags</c>: a name, a description, a type and a default. MiniZinc has a --solver of its own.</summary>
    public IEnumerable<string[]> Declarations =>
        from option in All
        where !option.Hidden
        let choices = option.HelpName?.Split('|') ?? []
        let isFlag = option.ValueType == typeof(bool)
        select new[]
        {
            option.Aliases.FirstOrDefault() ?? option.Name,
            option.Description ?? "",
            isFlag ? "bool" : choices.Length > 1 ? $"opt:{string.Join(':', choices)}" : "string",
            isFlag ? "false" : choices.Length > 1 ? choices[0] : "",
        };

    public SearchRequest Read(ParseResult parsed) => stop.Request(engine.Read(parsed), parsed) with { Confirm = parsed.GetValue(confirm) };
}
