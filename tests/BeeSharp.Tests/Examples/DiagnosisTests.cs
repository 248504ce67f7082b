using BeeSharp.Examples;

namespace BeeSharp.Tests;

public class DiagnosisTests
{
    [Fact]
    public void A_lost_carry_has_three_explanations()
    {
        string[] lines = ExampleRun.On("", "diagnose ADDER 01010 000 --all").Succeeded();
        Assert.Equal(["1 faulty: both0", "1 faulty: c1", "1 faulty: s1"], lines.Order());
    }

    [Fact]
    public void Each_observation_of_a_file_is_diagnosed()
    {
        string[] lines = ExampleRun.Of("diagnose", ExampleRun.Input("adder.bench"), ExampleRun.Input("adder.observations")).Succeeded();
        Assert.Equal(["# 01010 010", "0 faulty", "# 01010 000", "1 faulty", "# 00000 101", "2 faulty"],
            lines.Select(line => line.Split(':')[0]));
    }

    [Theory]
    [InlineData("AND", "0001")]
    [InlineData("nand", "1110")]
    [InlineData("OR", "0111")]
    [InlineData("NOR", "1000")]
    [InlineData("XOR", "0110")]
    [InlineData("XNOR", "1001")]
    public void Gates_have_their_truth_tables(string gate, string table)
    {
        string circuit = $"\uFEFFOUTPUT(z)\r\nz = NOT(y)\r\ny=BUFF(x)\r\nx = NOT(g)\r\ng = {gate}(a, b)\r\nINPUT(a)\r\ninput(b)";
        for (int row = 0; row < 4; row++)
            Assert.Equal(["0 faulty"], ExampleRun.On(circuit, $"diagnose FILE {row:b2} {table[row]}").Succeeded());
    }

    [Fact]
    public void No_gate_explains_a_wire() =>
        Assert.Equal(["No faulty gates explain this."], ExampleRun.On("INPUT(a)\nOUTPUT(a)", "diagnose FILE 0 1").Succeeded());

    /// <summary>The circuits have dead gates, repeated inputs, and outputs that are inputs, are repeated or feed other gates.</summary>
    [Fact]
    public void Diagnoses_are_those_that_brute_force_finds()
    {
        const int Inputs = 3, Gates = 11;
        static string Show(IEnumerable<int> gates) => string.Join(' ', gates.Order());
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            bool[] Bits(int count) => random.GetItems([false, true], count);
            int[] Below(int end, int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(end))];
            var circuit = new Netlist(
                [.. Enumerable.Range(0, Inputs + Gates).Select(i => i < Inputs
                    ? new Gate($"{i}", GateKind.Input, false, [])
                    : new Gate($"{i}", (GateKind)random.Next(1, 4), Bits(1)[0], Below(i, random.Next(1, 4))))],
                Inputs, [Inputs + Gates - 1, Inputs + Gates - 2, Inputs + Gates - 3, .. Below(Inputs + Gates, random.Next(3))]);
            var seen = new Observation(Bits(Inputs), Bits(circuit.Outputs.Length));

            string[] expected = [.. Enumerable.Range(0, 1 << Gates)
                .Select(set => Enumerable.Range(Inputs, Gates).Where(gate => (set >> (gate - Inputs)) % 2 == 1).ToArray())
                .GroupBy(faulty => faulty.Length).OrderBy(size => size.Key)
                .Select(size => size.Where(faulty => circuit.Explains(faulty, seen)).Select(Show).Order().ToArray())
                .FirstOrDefault(diagnoses => diagnoses.Length > 0, [])];
            Assert.Equal(expected, Diagnoser.All(circuit, seen).Select(Show).Order());
            if (Diagnoser.One(circuit, seen) is { } one) Assert.Contains(Show(one), expected);
            else Assert.Empty(expected);
        }
    }
}
