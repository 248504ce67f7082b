using System.Numerics;
using BeeSharp.Compiler;

namespace BeeSharp.Kinds;

/// <summary>
/// Vilím's Θ-Λ-tree. Its leaves are tasks in order of earliest start, and the envelope of a set is the most that a start plus the
/// energy from there on comes to. It keeps that of the white tasks, and the greatest that one grey task more would give.
/// </summary>
internal sealed class ThetaLambdaTree(int count)
{
    private const long Never = long.MinValue / 2;

    private static readonly Node Empty = new(0, Never, 0, Never);

    private readonly int firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)count);
    private readonly Node[] nodes = new Node[2 * BitOperations.RoundUpToPowerOf2((uint)count)];

    public long Envelope => nodes[1].Envelope;

    public long GreyEnvelope => nodes[1].GreyEnvelope;

    /// <summary>The ticks for one change.</summary>
    public int Cost => 2 * BitOperations.Log2((uint)firstLeaf) + 2;

    public void Clear() => Array.Fill(nodes, Empty);

    public void SetWhite(int leaf, long start, long energy) => Set(leaf, new(energy, start + energy, energy, start + energy));

    public void SetGrey(int leaf, long start, long energy) => Set(leaf, new(0, Never, energy, start + energy));

    public void Remove(int leaf) => Set(leaf, Empty);

    /// <summary>The grey leaf that makes the grey envelope greater than the white one.</summary>
    public int Responsible()
    {
        int node = 1;
        for (bool isEnvelope = true; node < firstLeaf;)
        {
            ref Node left = ref nodes[2 * node], right = ref nodes[2 * node + 1];
            bool goesRight;
            if (!isEnvelope) goesRight = nodes[node].GreyEnergy == left.Energy + right.GreyEnergy;
            else if (nodes[node].GreyEnvelope == right.GreyEnvelope) goesRight = true;
            else if (nodes[node].GreyEnvelope == left.Envelope + right.GreyEnergy) (goesRight, isEnvelope) = (true, false);
            else goesRight = false;
            node = 2 * node + (goesRight ? 1 : 0);
        }
        return node - firstLeaf;
    }

    // A resource's times and energies are far from overflow.
    private void Set(int leaf, Node value)
    {
        unchecked
        {
            int node = firstLeaf + leaf;
            nodes[node] = value;
            for (node >>= 1; node > 0; node >>= 1)
            {
                ref Node left = ref nodes[2 * node], right = ref nodes[2 * node + 1];
                nodes[node] = new(
                    left.Energy + right.Energy,
                    Math.Max(right.Envelope, left.Envelope + right.Energy),
                    Math.Max(left.GreyEnergy + right.Energy, left.Energy + right.GreyEnergy),
                    Math.Max(right.GreyEnvelope, Math.Max(left.Envelope + right.GreyEnergy, left.GreyEnvelope + right.Energy)));
            }
        }
    }

    private readonly record struct Node(long Energy, long Envelope, long GreyEnergy, long GreyEnvelope);
}
