using System.Globalization;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

public sealed class ProofTraceTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public static TheoryData<int[][]> Refutable => [Formulas.Pigeons(1), Formulas.Pigeons(4), new int[][] { [1], [] }];

    public void Dispose() => File.Delete(path);

    [Theory, MemberData(nameof(Refutable))]
    public void A_proof_is_text_whose_lemmas_follow_by_unit_propagation_down_to_the_empty_clause(int[][] formula)
    {
        using (ISatSolver solver = RealSolvers.Open("cadical", new(ProofPath: path)).With(formula))
            Assert.Equal(SatStatus.Unsatisfiable, solver.Decide());

        List<int[]> clauses = [.. formula];
        foreach (string line in File.ReadLines(path).Where(line => line[0] != 'd'))
        {
            int[] cut = [.. line.Split(' ').SkipLast(1).Select(word => int.Parse(word, CultureInfo.InvariantCulture))];
            Assert.True(PropagationRefutes(clauses, [.. cut]), line);
            clauses.Add(cut);
        }
        Assert.Contains("0", File.ReadLines(path));
    }

    [Theory]
    [InlineData("/dev/full", "No space left")]
    [InlineData("/no/such/folder/proof", "No such file")]
    public void A_proof_that_cannot_be_written_is_an_error(string target, string reason)
    {
        RealSolvers.Open("cadical").Dispose();
        var error = Assert.Throws<SolverException>(() =>
        {
            using ISatSolver solver = SatBackend.CaDiCaL.Create(new(ProofPath: target));
            solver.With(Formulas.Pigeons(20)).Decide();
        });
        Assert.Contains($"'{target}': {reason}", error.Message);
    }

    [Theory]
    [InlineData("managed")]
    [InlineData("cryptominisat")]
    [InlineData("minisat")]
    public void Other_solvers_refuse_to_write_proofs(string name) =>
        Assert.Contains("cannot write proofs",
            Assert.Throws<SolverException>(() => SatBackend.Parse(name).Create(new(ProofPath: path))).Message);

    private static bool PropagationRefutes(List<int[]> clauses, HashSet<int> falsified)
    {
        for (int known = -1; known != falsified.Count;)
        {
            known = falsified.Count;
            foreach (int[] open in clauses.Select(clause => clause.Except(falsified).ToArray()))
            {
                if (open is []) return true;
                if (open is [int unit]) falsified.Add(-unit);
            }
        }
        return false;
    }
}
