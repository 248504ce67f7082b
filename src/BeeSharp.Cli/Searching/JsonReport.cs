using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using BeeSharp.Formats;
using BeeSharp.Formats.FlatZinc;

namespace BeeSharp.Cli;

/// <summary>One JSON object a line: each solution as it is found, then the result.</summary>
internal sealed class JsonReport(Terminal terminal, bool showStatistics = false) : ISearchReport
{
    private const int Version = 1;

    public void Solution(ModelFile file, Solution solution) => Print("solution", json =>
    {
        // A name that is declared twice means its latest variable.
        var named = new OrderedDictionary<string, IVariable>();
        foreach (IVariable variable in file.Model.Variables) named[variable.Name] = variable;
        json.WriteStartObject("values");
        foreach (var (name, variable) in named) WriteLiteral(json, name, file.Show(variable, solution.ValueOf(variable)));
        json.WriteEndObject();
        WriteLiteral(json, "objective", file.ObjectiveOf(solution));
        if (file is FlatZincFile) json.WriteString("output", TextReport.Format(file, solution));
    });

    public void End(SearchOutcome outcome) => Print("result", json =>
    {
        json.WriteString("status", outcome switch
        {
            { Solutions: 0 } => outcome.IsComplete ? "unsatisfiable" : "unknown",
            { IsComplete: true, IsCount: false, File.Model.Objectives.Count: > 0 } => "optimal",
            _ => "satisfiable",
        });
        json.WriteBoolean("complete", outcome.IsComplete);
        json.WriteNumber("solutions", outcome.Solutions);
        WriteLiteral(json, "objective", outcome.Objective);
        WriteLiteral(json, "bound", outcome.ProvedBound);
        if (outcome.SolverName is { } solver) json.WriteString("solver", solver);
        if (outcome.Confirmation is { } confirmation)
        {
            json.WriteString("confirmation", Arguments.Spelt(confirmation.Status));
            json.WriteString("confirmationSolver", confirmation.SolverName);
        }
        if (outcome.Cases is var (done, total))
        {
            json.WriteNumber("cases", total);
            json.WriteNumber("casesDone", done);
        }
        if (showStatistics) WriteStatistics(json, outcome);
    });

    private static void WriteLiteral(Utf8JsonWriter json, string name, string? value)
    {
        if (value is null) return;
        json.WritePropertyName(name);
        json.WriteRawValue(value, skipInputValidation: true);
    }

    private void WriteStatistics(Utf8JsonWriter json, SearchOutcome outcome)
    {
        json.WriteStartObject("statistics");
        json.WriteNumber("seconds", terminal.Elapsed.TotalSeconds);
        if (outcome.Statistics is { } statistics)
        {
            json.WriteNumber("variables", statistics.Variables);
            json.WriteNumber("clauses", statistics.Clauses);
            json.WriteStartObject("phases");
            json.WriteNumber("reading", outcome.ReadTime.TotalSeconds);
            foreach (var (phase, time) in statistics.Phases) json.WriteNumber(phase, time.TotalSeconds);
            json.WriteEndObject();
            json.WriteStartObject("strategies");
            foreach (StrategyStatistics strategy in statistics.Strategies)
            {
                json.WriteStartObject(strategy.Name);
                json.WriteNumber("seconds", strategy.Time.TotalSeconds);
                json.WriteNumber("turns", strategy.Turns);
                json.WriteNumber("solutions", strategy.Solutions);
                json.WriteNumber("bounds", strategy.Bounds);
                json.WriteEndObject();
            }
            json.WriteEndObject();
            json.WriteStartObject("rules");
            foreach (var (rule, count) in statistics.Rules) json.WriteNumber(rule, count);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    private void Print(string type, Action<Utf8JsonWriter> writeMembers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("type", type);
            writeMembers(json);
            json.WriteEndObject();
        }
        terminal.Print(Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n");
    }
}
