using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

internal static class SharedGates
{
    /// <summary>Another live gate of this kind on the same sorted inputs; if there is none, later gates will find this one.</summary>
    /// <remarks>A live gate may lose an input only when that literal is replaced, since then no gate asks for its old key again.</remarks>
    public static T? Twin<T>(this Store store, T gate, ReadOnlySpan<Literal> inputs) where T : CoreConstraint
    {
        if (!store.Options.Uses(Technique.SharedGates)) return null;
        SignatureTable<T> gates = store.Shared<T>();
        List<long> key = gates.NewKey();
        foreach (Literal input in inputs) key.Add(input.Code);
        if (gates.TryGet(out T? twin) && !twin.IsDone) return twin == gate ? null : twin;
        gates.Set(gate);
        return null;
    }
}
