using System.Text.RegularExpressions;

namespace BeeSharp.Bench;

/// <summary>The cadical program on a formula that is written beforehand, so that only solving is timed.</summary>
internal abstract partial class CadicalContender(string name) : Contender(name)
{
    public override bool Accepts(Instance instance) => instance.Model.Objectives.Count == 0;

    public sealed override Row Run(Instance instance, Row row)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("bee-bench-");
        try
        {
            string formula = Path.Combine(scratch.FullName, "model.cnf");
            Write(instance, formula);
            int[] original = Renumber(formula, row.Seed);
            Child child = Child.Run(row.Limit, "cadical", "-q", formula);
            row = row with { Seconds = child.Seconds };
            return child switch
            {
                { WasKilled: true } => row,
                { ExitCode: 10 } => Check(instance, formula, Rewrite(child.Output, original), row with { Answer = Answer.Sat }),
                { ExitCode: 20 } => row with { Answer = Answer.Unsat },
                _ => row with { Answer = Answer.Error, Note = child.Complaint },
            };
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    // CaDiCaL's own seed hardly changes a short run, so a seed other than 0 shuffles the variables. Returns the way back.
    private static int[] Renumber(string formula, int seed)
    {
        string[] parts = File.ReadAllText(formula).Split("p cnf ", 2)[1].Split('\n', 2);
        int[] renamed = [.. Enumerable.Range(0, int.Parse(parts[0].Trim().Split(' ')[0]) + 1)], original = [.. renamed];
        if (seed != 0) new Random(seed).Shuffle(renamed.AsSpan(1));
        File.WriteAllText(formula, $"p cnf {parts[0]}\n{Rewrite(parts[1], renamed)}");
        for (int variable = 0; variable < renamed.Length; variable++) original[renamed[variable]] = variable;
        return original;
    }

    private static string Rewrite(string text, int[] names) => Variable().Replace(text, match => $"{names[int.Parse(match.ValueSpan)]}");

    [GeneratedRegex("(?<!^c.*)[0-9]+", RegexOptions.Multiline)]
    private static partial Regex Variable();

    protected abstract void Write(Instance instance, string formula);

    protected abstract Row Check(Instance instance, string formula, string assignment, Row row);
}

internal sealed class CadicalOnOurs(BeeBuild bee) : CadicalContender("cadical-ours")
{
    public override string Version => bee.Version;

    protected override void Write(Instance instance, string formula) =>
        Child.Require(bee.Command("compile", instance.File, "-o", formula, "--map", formula + ".map"));

    protected override Row Check(Instance instance, string formula, string assignment, Row row)
    {
        File.WriteAllText(formula + ".out", assignment);
        Child decoded = Child.Run(60, bee.Command("decode", formula + ".map", formula + ".out"));
        return Judge(decoded with { Seconds = row.Seconds }, instance, row);
    }
}

/// <summary>Another compiler's formulas come without a map, so only the verdict can be compared.</summary>
internal sealed class CadicalOnOthers(string? folder) : CadicalContender("cadical-other")
{
    public override bool Accepts(Instance instance) => folder is not null && File.Exists(Packed(instance)) && base.Accepts(instance);

    protected override void Write(Instance instance, string formula) =>
        File.WriteAllText(formula, Child.Require("xz", "--decompress", "--stdout", Packed(instance)).Output);

    protected override Row Check(Instance instance, string formula, string assignment, Row row) => row;

    private string Packed(Instance instance) => Path.GetFullPath($"{folder}/{Path.GetFileNameWithoutExtension(instance.File)}.cnf.xz");
}
