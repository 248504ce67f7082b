using BeeSharp.Compiler;
using BeeSharp.Formats;
using BeeSharp.Modeling;

namespace BeeSharp.Cluster;

/// <summary>
/// Conditions that break the symmetries of a job's whole model. All cases must agree on them, so the job stores their checksum, and each
/// worker finds them again. One that finds others does without any, which only makes its cases larger.
/// </summary>
internal sealed record JobSymmetry(IReadOnlyList<BoolExpr> Conditions, string? Checksum)
{
    public static JobSymmetry None { get; } = new([], null);

    /// <summary>Only the options' limit and their wish for no symmetry count, so that workers may differ in the rest.</summary>
    public static JobSymmetry Of(Model model, CompileOptions options, CancellationToken cancellation)
    {
        if (!options.Uses(Technique.Symmetry)) return None;
        List<BoolExpr> conditions = SymmetryConditions.Of(model, new() { MemoryLimit = options.MemoryLimit }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return conditions.Count == 0 ? None : new(conditions, ChecksumOf(conditions));
    }

    private static string ChecksumOf(List<BoolExpr> conditions)
    {
        var numbers = new Dictionary<Expr, int>(ReferenceEqualityComparer.Instance);
        var unwritten = new Queue<Expr>([Constraints.All(conditions)]);
        var checksum = new Checksum();
        while (unwritten.TryDequeue(out Expr? expr))
        {
            foreach (Expr operand in expr.Operands)
                if (numbers.TryAdd(operand, numbers.Count)) unwritten.Enqueue(operand);
            object? data = expr.Data switch
            {
                long[] values => string.Join(' ', values),
                Domain domain => string.Join(' ', domain.Ranges.ToArray()),
                GlobalNode node => node.Name,
                var other => other,
            };
            string operands = string.Join(' ', expr.Operands.Select(operand => numbers[operand]));
            checksum = checksum.With(FormattableString.Invariant($"{expr.Op} {expr.VariableIndex} {data} {operands}"));
        }
        return checksum.ToString();
    }
}
