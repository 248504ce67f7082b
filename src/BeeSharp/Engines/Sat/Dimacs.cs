using System.Text;
using System.Text.Unicode;

namespace BeeSharp.Engines.Sat;

/// <summary>Writes DIMACS CNF. XOR clauses start with x, as CryptoMiniSat reads them.</summary>
internal static class Dimacs
{
    private const int Slot = 16;

    public static void Write(Stream output, Cnf cnf, int[]? projection = null)
    {
        output.Write(Encoding.ASCII.GetBytes($"p cnf {cnf.VariableCount} {cnf.ClauseCount + cnf.Xors.Count}\n"));
        if (projection is not null) output.Write(Encoding.ASCII.GetBytes($"c t pmc\nc p show {Join([.. projection, 0])}\n"));
        WriteClauses(output, cnf);
        foreach (int[] xor in cnf.Xors) output.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant($"x{Join(xor)} 0\n")));
    }

    /// <summary>Writes iCNF: the clauses, and then a line of assumptions for each cube.</summary>
    public static void WriteCubes(Stream output, Cnf cnf, IEnumerable<int[]> cubes)
    {
        output.Write("p inccnf\n"u8);
        WriteClauses(output, cnf);
        foreach (int[] cube in cubes) output.Write(Encoding.ASCII.GetBytes($"a {Join([.. cube, 0])}\n"));
    }

    private static string Join(int[] literals) => string.Join(' ', literals.Select(literal => FormattableString.Invariant($"{literal}")));

    // A variable occurs dozens of times, so its digits are formatted once, into a slot whose last byte is their length.
    private static void WriteClauses(Stream output, Cnf cnf)
    {
        var digits = new byte[(cnf.VariableCount + 1L) * Slot];
        for (int variable = 0; variable <= cnf.VariableCount; variable++)
        {
            Span<byte> slot = digits.AsSpan(variable * Slot, Slot);
            Utf8.TryWrite(slot, $"{variable}{(variable == 0 ? '\n' : ' ')}", out int length);
            slot[^1] = (byte)length;
        }

        var buffer = new byte[1 << 16];
        int used = 0;
        foreach (int literal in cnf.Literals)
        {
            if (used + 1 + Slot > buffer.Length)
            {
                output.Write(buffer, 0, used);
                used = 0;
            }
            buffer[used] = (byte)'-';
            used += literal >>> 31;
            ReadOnlySpan<byte> slot = digits.AsSpan(Math.Abs(literal) * Slot, Slot);
            slot.CopyTo(buffer.AsSpan(used, Slot));
            used += slot[^1];
        }
        output.Write(buffer, 0, used);
    }
}
