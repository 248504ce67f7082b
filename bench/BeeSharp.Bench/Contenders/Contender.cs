namespace BeeSharp.Bench;

/// <summary>A .bee file, named by its folder (the family) and its own name.</summary>
internal sealed class Instance(string path)
{
    private readonly Lazy<Model> model = new(() => BeeFormat.Load(path));

    public string File => path;

    public string Name { get; } = $"{new FileInfo(path).Directory!.Name}/{Path.GetFileNameWithoutExtension(path)}";

    public Model Model => model.Value;
}

/// <summary>One way to answer a model, in a process of its own.</summary>
internal abstract class Contender(string name)
{
    /// <summary>Seconds past the limit before a solver that should have stopped itself is killed.</summary>
    public const int Grace = 5;

    public string Name => name;

    /// <inheritdoc cref="Row.Version"/>
    public virtual string Version => "";

    public virtual bool Accepts(Instance instance) => true;

    /// <summary>Fills in the answer and the time of <paramref name="row"/>.</summary>
    public abstract Row Run(Instance instance, Row row);

    protected static Row Judge(Child child, Instance instance, Row row) => child.ExitCode == 0 || child.WasKilled
        ? new Printout(child.Output).Judge(row with { Seconds = child.Seconds }, instance.Model)
        : row with { Seconds = child.Seconds, Answer = Answer.Error, Note = child.Complaint };
}

internal sealed class BeeContender(string name, BeeBuild bee) : Contender(name)
{
    public override string Version => bee.Version;

    public override Row Run(Instance instance, Row row) => Judge(
        Child.Run(row.Limit + Grace, bee.Command("solve", instance.File, "--time-limit", $"{row.Limit}", "--seed", $"{row.Seed}")),
        instance, row);
}
