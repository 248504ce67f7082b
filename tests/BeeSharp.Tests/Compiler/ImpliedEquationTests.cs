using BeeSharp.Compiler;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests;

/// <summary>In a vertex-magic labelling of K6 with constant 59 the six vertex labels add up to 108, however the model is written.</summary>
public class ImpliedEquationTests
{
    private const int Vertices = 6, Labels = 21, Magic = 59;

    private static readonly Dictionary<string, Action<Model, IntExpr[]>> Spellings = new()
    {
        ["one sum"] = (model, terms) => model.Add(Sum(terms) == Magic),
        ["scaled"] = (model, terms) => model.Add(WeightedSum(terms.Select(_ => -7L), terms) == -7 * Magic),
        ["both sides"] = (model, terms) => model.Add(Sum(terms[..2]) == Magic - Sum(terms[2..])),
        ["two inequalities"] = (model, terms) => model.Add(Sum(terms) <= Magic & Sum(terms.Reverse()) >= Magic),
        ["a chain of partial sums"] = (model, terms) => model.Add(Magic == terms.Aggregate((sum, term) =>
        {
            IntVar partial = model.NewInt("partial", 0, 200);
            model.Add(sum + term == partial);
            return partial;
        })),
    };

    public static TheoryData<string> Names => [.. Spellings.Keys];

    [Theory, MemberData(nameof(Names))]
    public void The_sum_of_the_vertex_labels_is_found(string spelling)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var (model, random) = (new Model(), new Random(seed));
            IntVar[] labels = model.NewInts("label", Labels, 1, Labels);
            random.Shuffle(labels);
            (int, int)[] edges = [.. Enumerable.Range(0, Vertices).SelectMany(v => Enumerable.Range(0, v).Select(u => (u, v)))];
            for (int v = 0; v < Vertices; v++)
            {
                IntExpr[] terms = [labels[v], .. labels[Vertices..].Where((_, e) => edges[e].Item1 == v || edges[e].Item2 == v)];
                random.Shuffle(terms);
                Spellings[spelling](model, terms);
            }
            model.Add(AllDifferent(labels.Select(label => seed % 2 == 0 ? label : 3 - 2 * label)));

            // The other five add up to at most 5 * 21.
            IReadOnlyList<Domain> domains = CaseProbe.Domains(model, [], new(), TestContext.Current.CancellationToken);
            Assert.All(labels[..Vertices], vertex => Assert.Equal(108 - 5 * Labels, domains[((IVariable)vertex).Declaration.Index].Min));
        }
    }

    [Fact]
    public void Equations_that_contradict_each_other_are_refuted_while_compiling()
    {
        var model = new Model();
        IntVar[] x = model.NewInts("x", 6, 0, 1000);
        model.Add(x[0] + x[1] + x[2] == 900 & x[3] + x[4] + x[5] == 900 & Sum(x) == 1801);
        Assert.True(model.Compile(cancellation: TestContext.Current.CancellationToken).IsRefuted);
    }
}
