namespace BeeSharp.Engines.Sat;

/// <summary>
/// The contract of <see cref="ISatSolver"/>, enforced once for all back ends. Native solvers abort the process
/// when they are called in the wrong state or with a bad literal; behind this class they never are.
/// </summary>
internal abstract class GuardedSolver : ISatSolver
{
    /// <summary>The most that every back end can number.</summary>
    public const int MaxVariables = (1 << 28) - 2;

    private SatStatus answer;
    private int isBusy;
    private bool isDisposed;

    public abstract string Name { get; }

    public abstract bool IsFullyIncremental { get; }

    public virtual long Conflicts => 0;

    public virtual (int Variables, long Clauses)? Remaining => null;

    /// <summary>No literal that a back end is given lies past this.</summary>
    protected int VariableCount { get; private set; }

    protected List<ILazyClauses> LazyClauses { get; } = [];

    public void EnsureVariables(int count)
    {
        using Turn turn = new(this);
        Grow(count);
    }

    public void AddClauses(ReadOnlySpan<int> literals)
    {
        using Turn turn = new(this);
        if (literals.IsEmpty) return;
        if (literals[^1] != 0) throw new ArgumentException("The last clause does not end in 0.", nameof(literals));
        Grow(LargestVariable(literals));
        answer = SatStatus.Unknown;
        Add(literals);
    }

    public void AddXor(ReadOnlySpan<int> literals)
    {
        using Turn turn = new(this);
        Admit(literals);
        answer = SatStatus.Unknown;
        AddParity(literals);
    }

    public void AddLazyClauses(ILazyClauses clauses)
    {
        using Turn turn = new(this);
        answer = SatStatus.Unknown;
        LazyClauses.Add(clauses);
    }

    public void SetPhases(ReadOnlySpan<int> literals)
    {
        using Turn turn = new(this);
        Admit(literals);
        Prefer(literals);
    }

    public SatStatus Solve(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation)
    {
        using Turn turn = new(this);
        Admit(assumptions);
        answer = SatStatus.Unknown;
        while (!cancellation.IsCancellationRequested)
        {
            long before = Conflicts;
            SatStatus status = Search(assumptions, conflictLimit, cancellation);
            if (status != SatStatus.Satisfiable || !RefineModel()) return answer = status;
            if (conflictLimit >= 0 && (conflictLimit -= 1 + Conflicts - before) <= 0) break;
        }
        return answer;
    }

    public void ReadModel(Span<bool> values)
    {
        using Turn turn = new(this);
        Expect(SatStatus.Satisfiable);
        values.Clear();
        CopyModel(values[..Math.Min(values.Length, VariableCount + 1)]);
    }

    public bool Failed(int assumption)
    {
        using Turn turn = new(this);
        Expect(SatStatus.Unsatisfiable);
        return assumption != 0 && Math.Abs((long)assumption) <= VariableCount && IsInCore(assumption);
    }

    public void Dispose()
    {
        isDisposed = true;
        Release();
    }

    /// <summary>Called when <see cref="VariableCount"/> is about to become <paramref name="count"/>.</summary>
    protected virtual void Reserve(int count)
    {
    }

    protected abstract void Add(ReadOnlySpan<int> clauses);

    protected virtual void AddParity(ReadOnlySpan<int> literals) => throw new NotSupportedException($"{Name} has no XOR clauses.");

    protected virtual void Prefer(ReadOnlySpan<int> literals)
    {
    }

    protected abstract SatStatus Search(ReadOnlySpan<int> assumptions, long conflictLimit, CancellationToken cancellation);

    /// <summary>Sets the true variables in <paramref name="values"/>, which is all false and may stop short of the last one.</summary>
    protected abstract void CopyModel(Span<bool> values);

    protected abstract bool IsInCore(int assumption);

    /// <summary>Adds a lazy clause that the model breaks, if there is one. A solver that asks for them as it searches need not.</summary>
    protected virtual bool RefineModel()
    {
        if (LazyClauses.Count == 0) return false;
        var model = new bool[VariableCount + 1];
        CopyModel(model);
        model[0] = true;
        sbyte[] values = [.. model.SelectMany(IEnumerable<sbyte> (holds) => holds ? [1, -1] : [-1, 1])];
        List<int> codes = [];
        if (!LazyClauses.Exists(clauses => clauses.Find(values, isComplete: true, codes))) return false;
        Add([.. codes.Select(code => new Literal(code).Dimacs).Where(number => number != 0), 0]);
        return true;
    }

    /// <summary>May be called twice, or during another thread's call: native state belongs in a safe handle.</summary>
    protected virtual void Release()
    {
    }

    protected static int LargestVariable(ReadOnlySpan<int> literals)
    {
        long largest = 0;
        foreach (int literal in literals) largest = Math.Max(largest, Math.Abs((long)literal));
        return int.CreateSaturating(largest);
    }

    private void Admit(ReadOnlySpan<int> literals)
    {
        if (literals.Contains(0)) throw new ArgumentException("0 is not a literal.", nameof(literals));
        Grow(LargestVariable(literals));
    }

    private void Grow(int count)
    {
        if (count <= VariableCount) return;
        if (count > MaxVariables) throw new LimitException($"the formula has more than {MaxVariables} variables");
        answer = SatStatus.Unknown;
        Reserve(count);
        VariableCount = count;
    }

    private void Expect(SatStatus status)
    {
        if (answer != status) throw new InvalidOperationException($"The solver's answer is {answer}, not {status}.");
    }

    /// <summary>One call's exclusive use of the solver.</summary>
    private readonly ref struct Turn
    {
        private readonly GuardedSolver solver;

        public Turn(GuardedSolver solver)
        {
            ObjectDisposedException.ThrowIf(solver.isDisposed, solver);
            if (Interlocked.Exchange(ref solver.isBusy, 1) != 0)
                throw new InvalidOperationException("The solver is in use on another thread.");
            this.solver = solver;
        }

        public void Dispose() => Volatile.Write(ref solver.isBusy, 0);
    }
}
