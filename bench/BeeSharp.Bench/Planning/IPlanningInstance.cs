using BeeSharp.Examples;

namespace BeeSharp.Bench;

/// <summary>A public planning instance.</summary>
internal interface IPlanningInstance
{
    /// <summary>
    /// States it as a user would first try. Returns a function that checks a solution against the instance itself, and gives its cost.
    /// </summary>
    Func<Solution, long> State(Model model);

    static string[] Families { get; } = ["jobshop", "fjsp", "rcpsp", "multimode", "reservoir", "roster", "ctt"];

    static IPlanningInstance Read(string family, string file) => family switch
    {
        "jobshop" => Shop.Read(file, isFlexible: false),
        "fjsp" => Shop.Read(file, isFlexible: true),
        "rcpsp" or "multimode" => Project.ReadPsplib(file),
        "reservoir" => Project.ReadWithStocks(file),
        "roster" => ShiftPlan.Read(file),
        "ctt" => Curricula.Read(file),
        _ => throw new ExampleException($"there is no family '{family}'"),
    };
}
