using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>Guard → the sum is at most the bound. A term can rise only as far as the least values of the others leave room.</summary>
internal sealed class LinearPropagator : Propagator
{
    /// <summary>The magnitudes of the bound and of all terms add up to no more than this, so no step can overflow.</summary>
    public const long MaxMagnitude = 1L << 61;

    private const int NoRoom = -1;

    private readonly Atom guard;
    private readonly long bound;

    // The widest first, so that propagation stops at the first term that cannot use up the room.
    private readonly Addend[] terms;
    private readonly long[] spans;
    private SlackCounter counter = null!;

    public LinearPropagator(Trail trail, Atom guard, Addend[] terms, long bound)
    {
        (this.guard, this.terms, this.bound) = (guard, terms, bound);
        spans = Array.ConvertAll(terms, term => term.Factor * (trail.Upper(term.Side) - trail.Lower(term.Side)));
        Array.Sort(spans, terms);
        Array.Reverse(spans);
        Array.Reverse(terms);
    }

    public override bool HasShortReasons => terms.Length <= 8;

    public override void Watch(Watchers watchers)
    {
        watchers.OnTrue(guard, this);
        counter = watchers.NewSlackCounter(terms, bound, spans[0], this);
    }

    public override bool Propagate(Trail trail)
    {
        long room = counter.Slack;
        if (room < 0) return trail.Infer(!guard, this, NoRoom);
        if (!trail.IsTrue(guard)) return true;

        int i = 0;
        for (; i < terms.Length && spans[i] > room; i++)
        {
            var (factor, side) = terms[i];
            long least = trail.Lower(side);
            if (unchecked(factor * (trail.Upper(side) - least)) > room) trail.Infer(!new Atom(side, least + room / factor + 1), this, i);
        }
        trail.Charge(i);
        return true;
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        if (data != NoRoom) reason.Add(guard);
        ExplainExcess(terms, bound, data, atom, reason);
    }

    // With the others at their least, two terms of one factor make a difference.
    public override long? ExplainStep(Side source, int data, Reason reason)
    {
        if (data == NoRoom) return null;
        int driver = Array.IndexOf(terms, terms[data] with { Side = source });
        if (driver < 0 || driver == data) return null;
        reason.Add(guard);
        long room = bound;
        for (int i = 0; i < terms.Length; i++)
            if (i != data && i != driver) room -= terms[i].Factor * reason.AddMin(Affine.Of(terms[i].Side));
        return -(long)Arithmetic.Floor(room, terms[data].Factor);
    }

    /// <summary>
    /// Adds lower bounds under which the terms exceed the bound if the atom, an upper bound on the one at this position, fails.
    /// What they exceed it by is spent on dropping and weakening the last terms' bounds.
    /// </summary>
    public static void ExplainExcess(ReadOnlySpan<Addend> terms, long bound, int position, Atom atom, Reason reason)
    {
        long spare = -bound - 1;
        for (int i = 0; i < terms.Length; i++) spare += terms[i].Factor * (i == position ? (!atom).Value : reason.Lower(terms[i].Side));
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            var (factor, side) = terms[i];
            long least = reason.Lower(side), risen = least - reason.RootLower(side);
            if (i == position || risen == 0) continue;
            long relief = spare < factor ? 0 : Math.Min(risen, spare / factor);
            spare -= relief * factor;
            reason.Add(new(side, least - relief));
        }
        reason.Charge(4L * terms.Length);
    }
}
