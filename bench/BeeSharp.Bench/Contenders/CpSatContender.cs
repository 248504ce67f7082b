using System.CommandLine;
using Google.OrTools.Sat;

namespace BeeSharp.Bench;

/// <summary>CP-SAT on so many workers. The child is this program again; it prints as bee does, and adds CP-SAT's own time.</summary>
internal sealed class CpSatContender(string name, int workers) : Contender(name)
{
    public static Command ChildCommand()
    {
        Argument<string> file = new("model"), parameters = new("parameters");
        var command = new Command("cp-sat") { file, parameters };
        command.Hidden = true;
        command.SetAction(given => Solve(BeeFormat.Load(given.GetRequiredValue(file)), given.GetRequiredValue(parameters)));
        return command;
    }

    public override Row Run(Instance instance, Row row)
    {
        Child child = Child.Run(row.Limit + Grace, "dotnet", typeof(CpSatContender).Assembly.Location, "cp-sat", instance.File,
            $"num_workers:{workers} random_seed:{row.Seed} max_time_in_seconds:{row.Limit}");
        row = Judge(child, instance, row);
        return double.TryParse(child.Error, out double seconds) ? row with { SolverSeconds = seconds } : row;
    }

    private static int Solve(Model model, string parameters)
    {
        var translation = new CpSatTranslation(model);
        using var solver = new CpSolver { StringParameters = parameters };
        CpSolverStatus status = solver.Solve(translation.Target);
        if (status == CpSolverStatus.ModelInvalid) throw new Examples.ExampleException(translation.Target.Validate());

        using var output = new StreamWriter(Console.OpenStandardOutput());
        if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
        {
            foreach (IVariable variable in model.Variables)
                output.WriteLine($"{variable.Name} = {Solution.Show(variable, solver.Value(translation[variable]))}");
            output.WriteLine(Printout.Separator);
        }
        if (status == CpSolverStatus.Optimal) output.WriteLine(Printout.Complete);
        if (status == CpSolverStatus.Infeasible) output.WriteLine(Printout.Unsatisfiable);
        Console.Error.WriteLine(solver.WallTime());
        return 0;
    }
}
