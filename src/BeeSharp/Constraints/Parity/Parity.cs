using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>result ⇔ an odd number of inputs hold.</summary>
internal sealed class Parity(Literal result, Literal[] inputs, Direction direction) : CoreConstraint, IStated
{
    // A longer parity is cut into pieces, since its clauses double with each input.
    private const int Piece = 3;

    private Literal result = result;
    private Direction direction = direction;
    private int count = inputs.Length;

    private Span<Literal> Inputs => inputs.AsSpan(0, count);

    public override void Check(Audit audit) => audit.Expect(result, audit.Witness.IsOdd(Inputs), "a parity");

    public override void Watch(Store store)
    {
        store.Watch(this, result);
        store.Watch(this, inputs);
    }

    public override Outcome Simplify(Store store)
    {
        int before = count;
        count = Circuits.CancelXorInputs(store, Inputs, out bool negate);
        if (count < before) store.Log.Fired(Rule.XorCancel, "drops constant and repeated inputs");
        (result, direction) = (store.Find(result) ^ negate, direction.Flipped(negate));

        // With the result on both sides, the other inputs have a fixed parity. That is a new gate: twins know this one by its inputs.
        if (Inputs.IndexOf(Literal.Of(result.Variable)) is >= 0 and var position)
        {
            inputs[position] = inputs[--count];
            return store.Post(new Parity(Literal.Of(result.IsNegative), [.. Inputs], Direction.Both));
        }

        if (count <= 1) return store.Equate(result, count == 0 ? Literal.False : inputs[0], Rule.XorEquality);
        if (count == 2 && result.IsConstant) return store.Equate(inputs[0], inputs[1] ^ (result == Literal.True), Rule.XorEquality);
        if (store.Twin(this, Inputs) is not { } twin) return Outcome.Keep;
        twin.direction |= direction;
        return store.Equate(result, twin.result, Rule.GateShared);
    }

    public override void Encode(ClauseSink cnf)
    {
        if (cnf.Options.NativeXor)
        {
            cnf.Xors.Add([!result, .. Inputs]);
            return;
        }
        var rest = new Queue<Literal>([.. Inputs]);
        while (rest.Count > Piece + (cnf.Store.Find(result).IsConstant ? 1 : 0))
            rest.Enqueue(cnf.Xor(rest.Dequeue(), rest.Dequeue(), rest.Dequeue()));
        Circuits.DefineXor(cnf, result, [.. rest], direction);
    }

    public void State(StatementSink sink) => sink.Add(new ParityStatement([!sink.AtomOf(result), .. sink.AtomsOf(Inputs)]));
}
