namespace BeeSharp.Examples;

/// <summary>Makes puzzles by punching holes in a random full grid, so each has at least one solution.</summary>
internal sealed class GridGenerator(int order, int seed)
{
    private readonly Random random = new(seed);

    public Grid Generate(int holes, bool sudoku)
    {
        long[] cells = sudoku ? Sudoku() : LatinSquare();
        foreach (int cell in Shuffled(cells.Length).Take(holes)) cells[cell] = 0;
        return new(order, cells);
    }

    /// <summary>Each row is a random matching of columns to the numbers that they lack. By Hall's theorem there always is one.</summary>
    private long[] LatinSquare()
    {
        List<int>[] lacking = [.. Enumerable.Range(0, order).Select(_ => Shuffled(order).ToList())];
        long[] cells = new long[order * order];
        for (int row = 0; row < order; row++)
        {
            var columnOf = new Dictionary<int, int>();
            bool Match(int column, HashSet<int> tried)
            {
                foreach (int number in lacking[column].Where(tried.Add))
                {
                    if (columnOf.TryGetValue(number, out int rival) && !Match(rival, tried)) continue;
                    columnOf[number] = column;
                    return true;
                }
                return false;
            }
            foreach (int column in Shuffled(order)) Match(column, []);
            foreach (var (number, column) in columnOf)
            {
                cells[row * order + column] = number + 1;
                lacking[column].Remove(number);
            }
        }
        return cells;
    }

    /// <summary>A regular pattern, with its numbers, its bands and the lines within each band shuffled.</summary>
    private long[] Sudoku()
    {
        int box = (int)Math.Sqrt(order);
        int[] Lines() => [.. Shuffled(box).SelectMany(band => Shuffled(box).Select(line => band * box + line))];
        int[] numbers = Shuffled(order), rows = Lines(), columns = Lines();
        return [.. from row in rows from column in columns select numbers[(row % box * box + row / box + column) % order] + 1];
    }

    private int[] Shuffled(int count)
    {
        int[] items = [.. Enumerable.Range(0, count)];
        random.Shuffle(items);
        return items;
    }
}
