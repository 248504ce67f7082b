using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace BeeSharp.Tests.Limits;

/// <summary>
/// A copy of the library that tells <see cref="Steps"/> of each round of a loop, each call of a delegate and each look at a cancellation
/// token. So a loop is measured whether or not its author thought of the limits, and no clock is needed.
/// </summary>
internal static class Instrumented
{
    private static readonly Lazy<Assembly> Tests = new(Load);

    /// <summary>Calls a static method of the tests, in a copy of them that uses that library.</summary>
    public static object Call(Delegate method, params object[] arguments) =>
        Tests.Value.ManifestModule.ResolveMethod(method.Method.MetadataToken).Invoke(null, arguments);

    private static Assembly Load()
    {
        using var library = ModuleDefinition.ReadModule(typeof(Model).Assembly.Location);
        MethodReference Counter(string name) => library.ImportReference(typeof(Steps).GetMethod(name));
        var (step, poll) = (Counter(nameof(Steps.Step)), Counter(nameof(Steps.Poll)));
        MethodDefinition[] methods = [.. library.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)];

        // Delegates and iterators are the bodies of LINQ's loops.
        HashSet<string> delegates =
        [
            .. from instruction in methods.SelectMany(method => method.Body.Instructions)
               where instruction.OpCode == OpCodes.Ldftn
               select ((MethodReference)instruction.Operand).Name,
        ];
        foreach (MethodDefinition method in methods)
            Instrument(method, step, poll, isLoopBody: method.Name == "MoveNext" || delegates.Contains(method.Name));

        using var image = new MemoryStream();
        library.Write(image);
        image.Position = 0;
        var context = new AssemblyLoadContext(nameof(Instrumented));
        context.LoadFromStream(image);
        return context.LoadFromAssemblyPath(typeof(Instrumented).Assembly.Location);
    }

    private static void Instrument(MethodDefinition method, MethodReference step, MethodReference poll, bool isLoopBody)
    {
        ILProcessor code = method.Body.GetILProcessor();
        Instruction[] jumpsBack = [.. method.Body.Instructions.Where(each => each.Operand is Instruction to && to.Offset <= each.Offset)];
        Instruction[] polls = [.. method.Body.Instructions.Where(IsPoll)];
        method.Body.SimplifyMacros();
        foreach (Instruction jump in jumpsBack)
        {
            // The call takes the jump's place, so that what led to the jump leads to the call.
            code.InsertAfter(jump, code.Create(jump.OpCode, (Instruction)jump.Operand));
            (jump.OpCode, jump.Operand) = (OpCodes.Call, step);
        }
        foreach (Instruction look in polls) code.InsertAfter(look, code.Create(OpCodes.Call, poll));
        if (isLoopBody) code.InsertBefore(method.Body.Instructions[0], code.Create(OpCodes.Call, step));
    }

    private static bool IsPoll(Instruction instruction) => instruction.Operand is MethodReference
    {
        DeclaringType.Name: nameof(CancellationToken),
        Name: "get_IsCancellationRequested" or nameof(CancellationToken.ThrowIfCancellationRequested),
    };
}

/// <summary>What the <see cref="Instrumented"/> library has done on this thread.</summary>
public static class Steps
{
    [ThreadStatic] private static Watch watch;

    public static void Step() => watch?.Step();

    public static void Poll() => watch?.Poll();

    /// <summary>Notes each loop that takes too many steps without a poll, and cancels after so many steps in all.</summary>
    internal sealed class Watch : IDisposable
    {
        private const int BytesPerStep = 64;

        private readonly CancellationTokenSource source = new();
        private readonly long mostBetweenPolls;
        private long lastPoll, allocatedAtPoll = GC.GetAllocatedBytesForCurrentThread();

        public Watch(long mostBetweenPolls) => (this.mostBetweenPolls, watch) = (mostBetweenPolls, this);

        public long Count { get; private set; }

        public HashSet<string> Faults { get; } = [];

        public long CancelAt { get; set; } = long.MaxValue;

        public CancellationToken Token => source.Token;

        public void Step()
        {
            if (++Count == CancelAt) source.Cancel();
            if (Count - lastPoll < mostBetweenPolls) return;
            lastPoll = Count;
            Note("no poll in");
        }

        // Filling memory takes time too, in loops that are not the library's own.
        public void Poll()
        {
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            if (allocated - allocatedAtPoll > BytesPerStep * mostBetweenPolls) Note("much memory was filled before");
            (lastPoll, allocatedAtPoll) = (Count, allocated);
        }

        public void Dispose()
        {
            watch = null;
            source.Dispose();
        }

        private void Note(string fault)
        {
            IEnumerable<string> callers =
                from method in new StackTrace().GetFrames().Select(frame => frame.GetMethod())
                where method?.DeclaringType is { IsNested: false } type && type.Assembly == typeof(Model).Assembly
                select $"{method.DeclaringType.Name}.{method.Name}";
            Faults.Add($"{fault} {string.Join(" < ", callers.Take(3))}");
        }
    }
}
