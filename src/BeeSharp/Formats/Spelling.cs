namespace BeeSharp.Formats;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestCompared = 100;

    /// <summary>The first of the candidates that are fewest edits from <paramref name="word"/>, or null if none is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        if (word.Length > LongestCompared) return null;
        string? nearest = null;
        int tooFar = Math.Min((word.Length + 1) / 3, 4) + 1;
        foreach (string candidate in candidates)
        {
            if (Math.Abs(candidate.Length - word.Length) > tooFar) continue;
            int distance = Distance(word, candidate);

            // A dropped letter is a likelier slip than a wrong one: int_ge is int_geq rather than int_gt.
            bool breaksTie = distance == tooFar && nearest is not null && Extends(candidate, word) && !Extends(nearest, word);
            if (distance < tooFar || breaksTie) (nearest, tooFar) = (candidate, distance);
        }
        return nearest;
    }

    private static bool Extends(string candidate, string word) => candidate.StartsWith(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours. Case costs nothing.</summary>
    private static int Distance(string a, string b)
    {
        int width = b.Length + 1;
        Span<int> rows = stackalloc int[3 * width];
        for (int i = 0; i <= a.Length; i++)
        {
            Span<int> row = rows.Slice(i % 3 * width, width);
            Span<int> above = rows.Slice((i + 2) % 3 * width, width), twoAbove = rows.Slice((i + 1) % 3 * width, width);
            for (int j = 0; j <= b.Length; j++)
            {
                row[j] = i == 0 || j == 0 ? i + j : Math.Min(Math.Min(row[j - 1], above[j]) + 1, above[j - 1] + (Same(i, j) ? 0 : 1));
                if (i > 1 && j > 1 && Same(i, j - 1) && Same(i - 1, j)) row[j] = Math.Min(row[j], twoAbove[j - 2] + 1);
            }
        }
        return rows[a.Length % 3 * width + b.Length];

        bool Same(int i, int j) => char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]);
    }
}
