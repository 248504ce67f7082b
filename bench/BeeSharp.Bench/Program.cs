using System.CommandLine;
using BeeSharp;
using BeeSharp.Bench;
using BeeSharp.Examples;

RootCommand root = ModelSuite.Command();
foreach (Command suite in new[] { MiniZincSuite.Command(), DiagnosisSuite.Command(), CompileSuite.Command(), HotLoops.Command() })
    root.Add(suite);
root.Add(Families.Command());
root.Add(CpSatContender.ChildCommand());
try
{
    return root.Parse(args).Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (Exception problem)
    when (problem.GetBaseException() is ExampleException or BeeException or IOException or UnauthorizedAccessException or FormatException)
{
    Console.Error.WriteLine(problem.GetBaseException().Message);
    return 1;
}
