using System.Runtime.CompilerServices;

namespace BeeSharp.Engines.Lp;

internal readonly record struct Entry(int Index, double Value);

/// <summary>Lines (rows or columns) packed end to end. It is written a line at a time, and keeps its memory when cleared.</summary>
internal sealed class SparseMatrix
{
    private Entry[] entries = new Entry[16];
    private int[] starts = new int[16];

    public int Lines { get; private set; }

    public int Nonzeros { get; private set; }

    public ReadOnlySpan<Entry> this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => entries.AsSpan(starts[line], starts[line + 1] - starts[line]);
    }

    public void Clear() => (Lines, Nonzeros) = (0, 0);

    public void Add(int index, double value)
    {
        if (Nonzeros == entries.Length) Array.Resize(ref entries, 2 * Nonzeros);
        entries[Nonzeros++] = new(index, value);
    }

    public void EndLine()
    {
        Lines++;
        if (Lines == starts.Length) Array.Resize(ref starts, 2 * Lines);
        starts[Lines] = Nonzeros;
    }

    public void Renumber(int[] renumbered)
    {
        foreach (ref Entry entry in entries.AsSpan(0, Nonzeros))
            entry = new(renumbered[entry.Index], entry.Value);
    }

    public void SetToTransposeOf(SparseMatrix source, int lines)
    {
        (Lines, Nonzeros) = (lines, source.Nonzeros);
        if (entries.Length < Nonzeros) entries = new Entry[source.entries.Length];
        if (starts.Length <= lines) starts = new int[2 * lines];
        Array.Clear(starts, 0, lines + 1);
        foreach (Entry entry in source.entries.AsSpan(0, Nonzeros))
            starts[entry.Index]++;
        for (int line = 1; line <= lines; line++)
            starts[line] += starts[line - 1];

        // Each line fills from its end, which leaves its cursor at its start.
        for (int line = source.Lines - 1; line >= 0; line--)
            foreach (Entry entry in source[line])
                entries[--starts[entry.Index]] = new(line, entry.Value);
    }
}
