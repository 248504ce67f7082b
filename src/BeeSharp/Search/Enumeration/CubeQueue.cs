namespace BeeSharp.Search;

/// <summary>The parts of an enumeration that wait for a thread. At first there is one, the whole.</summary>
internal sealed class CubeQueue
{
    private readonly Stack<int[]> cubes = new([[]]);
    private int busy;
    private volatile int wanted = -1;

    /// <summary>Whether more threads wait than there are cubes.</summary>
    public bool IsHungry => wanted > 0;

    public void Add(int[] cube)
    {
        lock (cubes)
        {
            cubes.Push(cube);
            wanted--;
            Monitor.Pulse(cubes);
        }
    }

    /// <summary>Cubes for one thread, until no thread has any left.</summary>
    public IEnumerable<int[]> Share()
    {
        while (Take() is { } cube)
        {
            try
            {
                yield return cube;
            }
            finally
            {
                lock (cubes)
                    if (--busy == 0) Monitor.PulseAll(cubes);
            }
        }
    }

    private int[]? Take()
    {
        lock (cubes)
        {
            for (wanted++; cubes.Count == 0; Monitor.Wait(cubes))
                if (busy == 0) return null;
            busy++;
            return cubes.Pop();
        }
    }
}
