namespace BeeSharp.Engines.Sat;

/// <summary>VSIDS: a heap of variables in which those of recent conflicts come first.</summary>
internal sealed class VariableOrder
{
    private const double Decay = 0.95, Ceiling = 1e100;

    private double[] activity = [];
    private int[] heap = [];     // From index 1.
    private int[] position = []; // In the heap, or 0.
    private int count;
    private double increment = 1;

    /// <summary>The most active variable; 0 if there is none.</summary>
    public int Top => count > 0 ? heap[1] : 0;

    /// <summary>In units of the next bump.</summary>
    public double ActivityOf(int variable) => activity[variable] / increment;

    public void Resize(int capacity)
    {
        Array.Resize(ref activity, capacity);
        Array.Resize(ref heap, capacity);
        Array.Resize(ref position, capacity);
    }

    public void Insert(int variable)
    {
        if (position[variable] == 0) SiftUp(variable, ++count);
    }

    public int Pop()
    {
        int top = heap[1], last = heap[count--];
        position[top] = 0;
        if (count > 0) SiftDown(last);
        return top;
    }

    public void Bump(int variable, double weight = 1)
    {
        if ((activity[variable] += weight * increment) > Ceiling) Rescale();
        if (position[variable] != 0) SiftUp(variable, position[variable]);
    }

    /// <summary>Ages every activity, by making later bumps larger.</summary>
    public void Age()
    {
        if ((increment /= Decay) > Ceiling) Rescale();
    }

    private void Rescale()
    {
        foreach (ref double score in activity.AsSpan()) score /= Ceiling;
        increment /= Ceiling;
    }

    private void SiftUp(int variable, int at)
    {
        double score = activity[variable];
        for (; at > 1 && activity[heap[at >> 1]] < score; at >>= 1) Place(heap[at >> 1], at);
        Place(variable, at);
    }

    private void SiftDown(int variable)
    {
        double score = activity[variable];
        int at = 1;
        for (int child = 2; child <= count; at = child, child <<= 1)
        {
            if (child < count && activity[heap[child + 1]] > activity[heap[child]]) child++;
            if (activity[heap[child]] <= score) break;
            Place(heap[child], at);
        }
        Place(variable, at);
    }

    private void Place(int variable, int at) => (heap[at], position[variable]) = (variable, at);
}
