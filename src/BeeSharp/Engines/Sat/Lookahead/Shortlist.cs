namespace BeeSharp.Engines.Sat;

/// <summary>
/// The variables that are worth trying at a node: those whose two literals look as if both would shrink the formula much.
/// </summary>
internal sealed class Shortlist(int variableCount)
{
    private const int Fewest = 20, Samples = 64;
    private const double Part = 0.15;

    // What shortening a long clause is worth beside an implication.
    private const float Shortening = 0.3f;

    private readonly float[] reach = new float[2 * variableCount + 2], ranks = new float[variableCount];
    private readonly int[] variables = new int[variableCount];

    /// <summary>At least one if any clause is left, and none that no clause mentions. The residue is compacted.</summary>
    public ReadOnlySpan<int> Of(Residue residue)
    {
        for (int literal = 2; literal < reach.Length; literal++)
            reach[literal] = residue.ImpliedBy(literal).Length + Shortening * residue.ShortenedBy(literal);

        int count = 0;
        for (int variable = 1; variable <= variableCount; variable++)
        {
            if (reach[2 * variable] + reach[2 * variable + 1] == 0) continue;
            (variables[count], ranks[count]) = (variable, FarReach(residue, 2 * variable) * FarReach(residue, 2 * variable + 1));
            count++;
        }
        if (count <= Fewest) return variables.AsSpan(0, count);

        float least = Threshold(ranks.AsSpan(0, count), Math.Max(Part, (double)Fewest / count));
        int kept = 0;
        for (int i = 0; i < count; i++)
            if (ranks[i] >= least) variables[kept++] = variables[i];
        return variables.AsSpan(0, kept);
    }

    /// <summary>A rank that about this part of the ranks reach. It sorts a sample, as sorting all would cost too much.</summary>
    private static float Threshold(ReadOnlySpan<float> ranks, double part)
    {
        Span<float> sample = stackalloc float[Samples];
        for (int i = 0; i < Samples; i++) sample[i] = ranks[i * ranks.Length / Samples];
        sample.Sort();
        return sample[(int)((1 - part) * Samples)];
    }

    private float FarReach(Residue residue, int literal)
    {
        float total = reach[literal] + 0.1f;
        foreach (int implied in residue.ImpliedBy(literal)) total += reach[implied];
        return total;
    }
}
