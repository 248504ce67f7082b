using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Swaps a run of values between two rows of a matrix, such as a few days between two people. That keeps the counts of all columns
/// and most of each row's patterns. Rows are guessed: two variables are counted together, and so may those declared beside them be.
/// </summary>
internal sealed class BlockSwap
{
    private const int Longest = 32, SmallestGroup = 3;

    private readonly Network net;
    private readonly SearchVariables decisions;
    private readonly int[] declared;
    private readonly int[][] groups;

    public BlockSwap(Network network, SearchVariables decisions, Problem problem)
    {
        (net, this.decisions, declared) = (network, decisions, problem.Declared);
        var position = new int[problem.Domains.Length];
        Array.Fill(position, -1);
        foreach (var (i, variable) in declared.Index().Where(pair => network.DefinerOf(pair.Item) is null)) position[variable] = i;
        foreach (MemberStatement bit in problem.Statements.OfType<MemberStatement>()
            .Where(bit => position[bit.Result.Variable] < 0 && bit.Result.Variable != 0))
            position[bit.Result.Variable] = position[bit.Variable];
        groups =
        [
            .. problem.Structure.Groups.Select(group => group.Select(x => position[x]).Where(at => at >= 0).Distinct().Order().ToArray())
                .Where(group => group.Length >= SmallestGroup),
        ];
    }

    public bool AreKnown => groups.Length > 1;

    public void Swap()
    {
        RandomSource random = net.Random;
        int[] group = groups[random.Below(groups.Length)], other = groups[random.Below(groups.Length)];
        int first = group[random.Below(group.Length)], second = first;
        for (int tries = 0; tries < 8 && net[declared[first]] == net[declared[second]]; tries++) second = group[random.Below(group.Length)];
        int stride = random.OneIn(3) ? other[1] - other[0] : 1, length = 1 + (int)random.Stride(Longest), back = random.Below(length);
        net.Charge(20 + 3 * length);
        for (long step = -back; step < length - back; step++)
        {
            long a = first + step * stride, b = second + step * stride;
            if (Math.Min(a, b) >= 0 && Math.Max(a, b) < declared.Length) Swap(declared[a], declared[b]);
        }
    }

    private void Swap(int x, int y)
    {
        if (net.Kept(x) == net.Kept(y) || net.DefinerOf(x) is not null || net.DefinerOf(y) is not null) return;
        decisions.Apply(new(x, net.Kept(y)));
        decisions.Apply(new(y, net.Kept(x)));
    }
}
