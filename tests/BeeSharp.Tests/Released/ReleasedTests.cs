using System.Reflection;
using System.Text.Json.Nodes;

namespace BeeSharp.Tests;

/// <summary>What a release wrote still opens, and what it offered is still there. Each folder here holds the files of one commit.</summary>
public abstract class ReleasedTests(string release) : Sandbox
{
    [Theory]
    [InlineData("shifts")]
    [InlineData("pairs")]
    public void Its_maps_decode_as_they_did(string name) => Assert.Equal(
        File.ReadAllText(Fixture($"{name}.decoded")),
        Bee("decode", Fixture($"{name}.map"), Fixture($"{name}.sat")).Succeeded().Output);

    [Fact]
    public void Its_half_done_optimisation_keeps_its_results_and_finishes()
    {
        string job = CopyOf("shifts.job");
        Ran before = Bee("collect", job).Succeeded();
        Assert.Contains("total = 9", before.Solutions[^1]);
        Assert.Contains("2 of 4", before.Error);

        Assert.DoesNotMatch("case [13]:|warning", Bee("work", job).Succeeded().Error);
        Ran after = Bee("collect", job).Succeeded();
        Assert.Equal(("early = 3 late = 4 total = 7 weekend = false", Complete), (after.Solutions[^1], after.Status));
    }

    [Fact]
    public void Its_half_done_enumeration_keeps_its_results_and_finishes()
    {
        string job = CopyOf("pairs.job");
        Assert.Equal(2, Bee("collect", job).Succeeded().Solutions.Length);
        Assert.DoesNotContain("case 1:", Bee("work", job).Succeeded().Error);
        Ran after = Bee("collect", job).Succeeded();
        Assert.Equal((3, Complete), (after.Solutions.Distinct().Count(), after.Status));
    }

    [Theory]
    [InlineData("shifts.bee")]
    [InlineData("pairs.fzn")]
    public void Its_json_has_lost_no_member(string model)
    {
        string[] then = File.ReadAllLines(Fixture(Path.ChangeExtension(model, "jsonl")));
        string[] now = Bee("solve", Fixture(model), "--json", "--stats", "--all").Succeeded().Output.TrimEnd().Split('\n');
        Assert.Empty(then.SelectMany(Members).Except(now.SelectMany(Members)));
    }

    [Fact]
    public void Its_public_members_are_all_there()
    {
        string[] released = File.ReadAllLines(Fixture("api.txt"));
        Assert.NotEmpty(released);
        Assert.Empty(released.Except(Surface(typeof(Model).Assembly)));
    }

    private string Fixture(string name) => BeeTesting.PathOf($"tests/BeeSharp.Tests/Released/{release}/{name}");

    // Which phases and strategies ran and which rules fired is no part of the format.
    private static IEnumerable<string> Members(string line) => Members(JsonNode.Parse(line)!.AsObject());

    private static IEnumerable<string> Members(JsonObject parent) => parent.SelectMany(member =>
        member is { Key: not ("phases" or "rules" or "strategies"), Value: JsonObject child }
            ? Members(child)
            : [$"{member.Value!.GetPath()} {(IsFixed(member.Key) ? member.Value : member.Value.GetValueKind())}"]);

    private static bool IsFixed(string key) => key is "version" or "type" or "status";

    // Callers name parameters and compile constants in, so those count too.
    private static IEnumerable<string> Surface(Assembly library) =>
        from type in library.GetExportedTypes()
        from member in type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
        where member is MethodBase or FieldInfo
        let details = member switch
        {
            MethodBase method => method.GetParameters().Select(each => each.IsOptional ? $"{each.Name}?" : each.Name),
            FieldInfo { IsLiteral: true } constant => [$"{constant.GetRawConstantValue()}"],
            _ => [],
        }
        select $"{type}: {member} {string.Join(' ', details)}".Replace("BeeSharp.", "").Replace("System.", "").TrimEnd();

    private string CopyOf(string job)
    {
        Run("cp", "-R", Fixture(job), At(job)).Succeeded();
        return At(job);
    }
}

public sealed class FirstReleaseTests() : ReleasedTests("91f3dde");

public sealed class SecondReleaseTests() : ReleasedTests("4036667");
