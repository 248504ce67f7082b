using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Result >= sign * cells[line + place]. Once the line is chosen, the result is at least its least cell whose place may still be chosen,
/// and no place can be chosen whose cell is too large. Lines and places are alike, so a matrix has this both ways round.
/// </summary>
/// <param name="result">What the cell bounds.</param>
/// <param name="line">Has the index of one of the lines.</param>
/// <param name="lines">Each line's index, rising, and the atom that chooses it.</param>
/// <param name="places">The same for the places in a line, one of which is chosen.</param>
/// <param name="cells">The matrix.</param>
/// <param name="sign">1 or -1.</param>
internal sealed class MatrixElementPropagator(Affine result, Affine line, MatrixElementPropagator.Option[] lines,
    MatrixElementPropagator.Option[] places, long[] cells, int sign)
    : Propagator
{
    private const int Bound = -1;

    private readonly long[] indices = Array.ConvertAll(lines, option => option.Index);

    public override void Watch(Watchers watchers)
    {
        watchers.OnMin(-result, this);
        foreach (Option option in lines) watchers.OnTrue(option.IsChosen, this);
        foreach (Option place in places) watchers.OnTrue(!place.IsChosen, this);
    }

    public override bool Propagate(Trail trail)
    {
        if (!trail.IsFixed(line.Variable) || indices.BinarySearch(trail.Min(line)) is not (>= 0 and var chosen)) return true;
        if (!trail.IsTrue(lines[chosen].IsChosen)) return true;
        long most = trail.Max(result), least = most + 1;
        trail.Charge(3L * places.Length);
        for (int j = 0; j < places.Length; j++)
        {
            if (trail.IsFalse(places[j].IsChosen)) continue;
            long cell = Cell(chosen, j);
            least = Math.Min(least, cell);
            if (cell > most && !trail.Infer(!places[j].IsChosen, this, trail.Keep(new(chosen, j, 0)))) return false;
        }
        return least <= trail.Min(result) || trail.Infer(result.AtLeast(least), this, trail.Keep(new(chosen, Bound, 0)));
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (chosen, place, _) = reason.Kept(data);
        reason.Add(lines[chosen].IsChosen);
        if (place != Bound)
        {
            reason.Add(result.AtMost(Cell(chosen, place) - 1));
            return;
        }
        long needed = Needed(result, atom);
        for (int j = 0; j < places.Length; j++)
            if (Cell(chosen, j) < needed) reason.Add(!places[j].IsChosen);
    }

    private long Cell(int chosen, int place) => sign * cells[lines[chosen].Index + places[place].Index];

    public readonly record struct Option(long Index, Atom IsChosen);
}
