using BeeSharp.Formats.FlatZinc;
using BeeSharp.Modeling;

namespace BeeSharp.Bench;

/// <summary>One way to answer a FlatZinc file, in a process of its own, telling when it found each solution.</summary>
internal abstract class FlatContender(string name)
{
    public string Name => name;

    /// <inheritdoc cref="Row.Version"/>
    public abstract string Version { get; }

    /// <summary>Fills in the answer, the times and the memory of <paramref name="row"/>.</summary>
    public Row Run(string path, Row row)
    {
        using StreamReader reader = File.OpenText(path);
        FlatZincFile file = FlatZincFile.Read(reader, path);
        return Run(path, file, row with { Maximizes = file.Model.Objectives is [{ Maximize: true }] });
    }

    protected abstract Row Run(string path, FlatZincFile file, Row row);

    /// <summary>Holds the last solution, as the values of all variables, against the model and the reported objective.</summary>
    protected static Row Check(Row row, Model model, long[] values)
    {
        if (new ModelChecker(model).Fault(values) is { } fault) return row.Wrong(fault);
        if (model.Objectives is not [var goal]) return row;
        long objective = new Solution(model, values)[goal.Value];
        return objective == row.Solutions[^1].Objective ? row with { Objective = objective } : row.Wrong($"the objective is {objective}");
    }
}
