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
    {
        (this.model, constraintCount, variableCount) = (model, model.Constraints.Count, model.AllVariables.Count);
        compilation = Compilation.For(model, model.Constraints, options, optimizes: false);
        compilation.Store.Budget.Cancellation = cancellation;
        List<BoolExpr> further = options.BreaksSymmetry ? SymmetryConditions.Of(model, options, cancellation) : [];
        compilation.Attempt(() =>
        {
            compilation.Add(model.Constraints, further);
            foreach (IVariable variable in model.Variables) views[variable] = compilation.Expose(variable);
            Cnf = compilation.Flush();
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

    /// <summary>Writes the CNF in DIMACS format. The same model and options give the same bytes.</summary>
    public void WriteDimacs(Stream output) => Dimacs.Write(output ?? throw new ArgumentNullException(nameof(output)), Cnf);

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

    internal IEnumerable<string> ShowBits() =>
        IsRefuted ? [] : BitListing.Lines(compilation.Store, model.Variables.Select(variable => (variable, views[variable])));
}
