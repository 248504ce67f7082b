using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;

namespace BeeSharp;

/// <summary>A model as a CNF, for any SAT solver, and the way back from that solver's answer. Objectives are left out.</summary>
public sealed class CompiledModel
{
    private readonly Model model;
    private readonly Compilation compilation;
    private readonly Dictionary<IVariable, IntView> views = [];
    private readonly int constraintCount, variableCount;

    internal CompiledModel(Model model, CompileOptions options, CancellationToken cancellation)
        : this(model, options, options.BreaksSymmetry ? SymmetryConditions.Of(model, options, cancellation) : [], [], cancellation)
    {
    }

    /// <summary>
    /// The conditions that are <paramref name="given"/> must hold too, and those that are <paramref name="named"/> get literals.
    /// </summary>
    internal CompiledModel(
        Model model, CompileOptions options, IReadOnlyList<BoolExpr> given, IEnumerable<BoolExpr> named, CancellationToken cancellation)
    {
        (this.model, constraintCount, variableCount) = (model, model.Constraints.Count, model.AllVariables.Count);
        compilation = Compilation.For(model, model.Constraints, options, optimizes: false);
        compilation.Store.Budget.Cancellation = cancellation;
        compilation.Attempt(() =>
        {
            compilation.Add(model.Constraints, given);
            foreach (IVariable variable in model.Variables) views[variable] = compilation.Expose(variable);
            Literal[] literals = [.. named.Select(condition => compilation.Lowering.LiteralOf(condition, Direction.Both))];
            Cnf = compilation.Flush(literals);
            Named = Array.ConvertAll(literals, compilation.Numbering.Numbered);
        });
        compilation.Store.Budget.Cancellation = default;
        Statistics = compilation.Statistics;
    }

    /// <summary>The size of the CNF, and how it came about.</summary>
    public Statistics Statistics { get; }

    /// <summary>Whether compiling alone has shown that there is no solution. The CNF is then one empty clause.</summary>
    public bool IsRefuted => compilation.IsRefuted;

    /// <summary>The clauses as DIMACS literals. Variables are numbered from 1 without gaps.</summary>
    public IEnumerable<int[]> Clauses
    {
        get
        {
            for (int start = 0, length; start < Cnf.Literals.Length; start += length + 1)
            {
                length = Cnf.Literals[start..].IndexOf(0);
                yield return Cnf.Literals.Slice(start, length).ToArray();
            }
        }
    }

    internal Cnf Cnf { get; private set; } = Cnf.Refuted;

    /// <summary>Over DIMACS numbers, or constant.</summary>
    internal Literal[] Named { get; private set; } = [];

    /// <summary>Writes the CNF in DIMACS format. The same model and options give the same bytes.</summary>
    public void WriteDimacs(Stream output) => Dimacs.Write(output ?? throw new ArgumentNullException(nameof(output)), Cnf);

    /// <summary>
    /// Writes the CNF for a model counter, with the bits of some variables as its projection, in the format of the Model Counting
    /// Competition. The projected count is the number of combinations of values that those variables can take.
    /// </summary>
    /// <exception cref="ArgumentException">A variable is none of those that the model had when it was compiled.</exception>
    public void WriteDimacs(Stream output, IEnumerable<IVariable> over)
    {
        ArgumentNullException.ThrowIfNull(output);
        IVariable[] variables = IsRefuted ? [] : [.. over];
        if (!variables.All(views.ContainsKey)) throw new ArgumentException("A variable is not one of the compiled model.", nameof(over));
        Dimacs.Write(output, Cnf, [.. variables.SelectMany(x => BitsOf(x).Terms, (_, term) => Math.Abs(term.Literal)).Distinct().Order()]);
    }

    /// <summary>
    /// Turns a SAT solver's answer into a checked solution. A variable that it does not mention is false, and a 0 is ignored.
    /// </summary>
    /// <exception cref="SolverException">The literals are no solution of this CNF.</exception>
    /// <exception cref="InvalidOperationException">The model has grown since it was compiled.</exception>
    public Solution Decode(IEnumerable<int> literals)
    {
        if (model.Constraints.Count != constraintCount || model.AllVariables.Count != variableCount)
            throw new InvalidOperationException("The model has grown since it was compiled.");
        if (IsRefuted) throw new SolverException("the model has no solution, so there is nothing to decode");
        var assignment = new bool[Cnf.VariableCount + 1];
        foreach (int literal in literals)
        {
            if (Math.Abs((long)literal) > Cnf.VariableCount)
                throw new SolverException($"the CNF has {Cnf.VariableCount} variables, but the answer holds {literal}");
            if (literal > 0) assignment[literal] = true;
        }

        long[] values;
        lock (compilation) values = compilation.Decode(assignment);
        return new ModelChecker(model).Fault(values) is { } fault
            ? throw new SolverException($"the answer is no solution: {fault}")
            : new(model, values);
    }

    internal VariableBits BitsOf(IVariable printed)
    {
        var (offset, terms) = Readout.Terms(compilation.Store, views[printed]);
        var open = new List<(long, int)>();

        // Cleaning may have fixed some bits.
        foreach (var (weight, literal) in terms)
        {
            if (compilation.Store.IsTrue(literal)) offset += weight;
            else if (!compilation.Store.IsFalse(literal)) open.Add((weight, compilation.Numbering.Of(literal)));
        }
        return new(offset, [.. open]);
    }

    /// <summary>
    /// The DIMACS literals that say that a printed variable lies within a range; null if it is open and has only binary digits.
    /// </summary>
    internal List<(int Literal, long Min, long Max)>? RangeBitsOf(IVariable printed)
    {
        var (x, store) = (views[printed], compilation.Store);
        if (x.IsFixed) return [];
        if (x.Root.Unary is not { } unary) return null;
        List<(Literal Bit, long Min, long Max)> bits = [];
        if (unary.HasOrder) bits.AddRange(x.ToArray().Select(value => (store.OrderBit(x, value), value, x.Max)));
        if (unary.HasAllDirect || !unary.HasOrder) bits.AddRange(x.ToArray().Select(value => (store.DirectBit(x, value), value, value)));
        return [.. bits.Select(bit => (Literal: compilation.Numbering.Of(bit.Bit), bit.Min, bit.Max)).Where(bit => bit.Literal != 0)];
    }

    internal IEnumerable<string> ShowBits() =>
        IsRefuted ? [] : BitListing.Lines(compilation.Store, model.Variables.Select(variable => (variable, views[variable])));
}
