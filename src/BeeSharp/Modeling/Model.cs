using System.ComponentModel;
using System.Runtime.CompilerServices;
using BeeSharp.Modeling;

namespace BeeSharp;

/// <summary>Variables, the constraints on them, and what to optimise.</summary>
/// <remarks>A model only grows. Any number of threads may solve it at once, provided that none changes it meanwhile.</remarks>
/// <example>
/// <code>
/// var model = new Model();
/// IntVar x = model.NewInt("x", 0, 9), y = model.NewInt("y", 0, 9);
/// model.Add(x + y == 10);
/// model.Maximize(x * y);
/// Console.WriteLine(model.Solve().Solution);
/// </code>
/// </example>
public sealed partial class Model
{
    private const string ComparesReferences =
        "This is a plain bool, not a constraint. In F#, = and <> compare references: write x.IsEqualTo(y) or x.IsNotEqualTo(y).";

    private readonly List<IVariable> allVariables = [], visibleVariables = [];
    private readonly List<Constraint> constraints = [];
    private readonly List<Objective> objectives = [];
    private readonly List<Constraint[]> groups = [];
    private readonly List<(IVariable, long)> hints = [];
    private readonly List<IntVar> openVariables = [];
    private Objective[]? allObjectives;

    /// <summary>An empty model.</summary>
    public Model() => Written = this;

    /// <summary>A model that stands in for one with open variables. It has the same variables in the same order, but bounded.</summary>
    internal Model(Model written, IEnumerable<IVariable> variables, IEnumerable<Constraint> constraints,
        IReadOnlyList<InventedBound> invented)
    {
        (Written, Invented) = (written, invented);
        foreach (IVariable variable in variables) Register(variable);
        this.constraints.AddRange(constraints);
    }

    /// <summary>The variables in order of declaration, without those that a file declares as hidden.</summary>
    public IReadOnlyList<IVariable> Variables => visibleVariables.AsReadOnly();

    /// <summary>The constraints in the order in which they were added.</summary>
    public IReadOnlyList<Constraint> Constraints => constraints.AsReadOnly();

    internal IReadOnlyList<IVariable> AllVariables => allVariables;

    /// <summary>Those whose domain lacks an end. A model that has any is solved through a stand-in.</summary>
    internal IReadOnlyList<IntVar> OpenVariables => openVariables;

    /// <summary>The model as its user wrote it: this one, unless it is a stand-in.</summary>
    internal Model Written { get; }

    /// <summary>The bounds of a stand-in that do not follow from the constraints.</summary>
    internal IReadOnlyList<InventedBound> Invented { get; } = [];

    /// <summary>Those of the preferences, and then those that were added as such.</summary>
    internal IReadOnlyList<Objective> Objectives => allObjectives ??= [.. PreferenceObjectives(), .. objectives];

    internal IReadOnlyList<Constraint[]> Groups => groups;

    internal IReadOnlyList<(IVariable Variable, long Value)> Hints => hints;

    /// <summary>How the modeller would search. One strategy follows it; it never changes which solutions exist.</summary>
    internal List<SearchStep<IVariable>> SearchPlan { get; } = [];

    /// <summary>Declares a Boolean variable.</summary>
    public BoolVar NewBool(string name) => DeclareBool(name, hidden: false, default);

    /// <summary>Declares Boolean variables named <c>name[0]</c>, <c>name[1]</c> and so on.</summary>
    public BoolVar[] NewBools(string name, int count) => [.. Numbered(name, count).Select(NewBool)];

    /// <summary>Declares an integer variable from <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    /// <exception cref="LimitException">A bound is past <see cref="Domain.Limit"/>.</exception>
    public IntVar NewInt(string name, long min, long max) => NewInt(name, RangeOf(name, min, max));

    /// <summary>Declares an integer variable. An empty domain makes the model unsatisfiable.</summary>
    public IntVar NewInt(string name, Domain domain) => DeclareInt(name, domain, hidden: false, default);

    /// <summary>Declares integer variables named <c>name[0]</c>, <c>name[1]</c> and so on.</summary>
    public IntVar[] NewInts(string name, int count, long min, long max) => NewInts(name, count, RangeOf(name, min, max));

    /// <inheritdoc cref="NewInts(string, int, long, long)"/>
    public IntVar[] NewInts(string name, int count, Domain domain) => [.. Numbered(name, count).Select(each => NewInt(each, domain))];

    /// <summary>The variable that was last declared with this name, or null. It looks through them all.</summary>
    public IVariable? FindVariable(string name) => visibleVariables.FindLast(variable => variable.Name == name);

    /// <summary>Requires <paramref name="condition"/> to hold.</summary>
    /// <param name="condition">Any Boolean expression over this model's variables.</param>
    /// <param name="label">How explanations name it; by default, the C# source of the condition.</param>
    /// <exception cref="ArgumentException">The condition uses another model's variable.</exception>
    public Constraint Add(BoolExpr condition, [CallerArgumentExpression(nameof(condition))] string? label = null) =>
        Require(condition, default, label);

    // F# prefers these two for a plain bool, and returns the out parameter. C# never picks them by mistake.
    /// <summary>Warns an F# program that it has compared references.</summary>
    [Obsolete(ComparesReferences), EditorBrowsable(EditorBrowsableState.Never)]
    public void Add(bool condition, out Constraint constraint) => constraint = Require(condition, default);

    /// <inheritdoc cref="Add(bool, out Constraint)"/>
    [Obsolete(ComparesReferences), EditorBrowsable(EditorBrowsableState.Never)]
    public void Add(bool condition, string? label, out Constraint constraint) => constraint = Require(condition, default, label);

    /// <summary>Adds an objective. Among several, an earlier one takes priority and a later one breaks its ties.</summary>
    public void Minimize(IntExpr value) => Optimize(new(value, Maximize: false));

    /// <inheritdoc cref="Minimize"/>
    public void Maximize(IntExpr value) => Optimize(new(value, Maximize: true));

    /// <summary>Asks the compiler to find every equality between bits that these constraints imply together.</summary>
    /// <remarks>This costs SAT calls while compiling, so it suits small groups. It never changes which solutions exist.</remarks>
    public void Group(params IEnumerable<Constraint> members)
    {
        Constraint[] group = [.. members];
        if (Array.Exists(group, member => member?.Owner != this))
            throw new ArgumentException("Every member must be a constraint of this model.", nameof(members));
        groups.Add(group);
    }

    /// <summary>Its size, and then its first variables and constraints, and its objectives.</summary>
    public override string ToString() => ModelPrinter.Print(this);

    internal BoolVar DeclareBool(string name, bool hidden, SourceSpan origin) =>
        Register(new BoolVar(this, name, new(allVariables.Count, hidden, origin)));

    internal IntVar DeclareInt(string name, Domain domain, bool hidden, SourceSpan origin)
    {
        ArgumentNullException.ThrowIfNull(domain);
        return Register(new IntVar(this, name, domain, new(allVariables.Count, hidden, origin)));
    }

    /// <summary>Declares an integer that runs on without end wherever the domain reaches <see cref="Domain.Limit"/>.</summary>
    internal IntVar DeclareOpenInt(string name, Domain domain, bool hidden, SourceSpan origin)
    {
        IntVar variable = Register(new IntVar(this, name, domain, new(allVariables.Count, hidden, origin), isOpen: true));
        if (variable.IsOpen) openVariables.Add(variable);
        return variable;
    }

    internal Constraint Require(BoolExpr condition, SourceSpan origin, string? label = null)
    {
        constraints.Add(new(this, Own(condition), label, origin));
        return constraints[^1];
    }

    internal void Optimize(Objective objective)
    {
        Own(objective.Value);
        objectives.Add(objective);
        allObjectives = null;
    }

    internal bool IsObjective(IVariable variable) => objectives.Exists(objective => ReferenceEquals(objective.Value, variable));

    internal T Own<T>(T expr, [CallerArgumentExpression(nameof(expr))] string? parameter = null) where T : Expr
    {
        ArgumentNullException.ThrowIfNull(expr, parameter);
        return expr.Owner is null || expr.Owner == Written
            ? expr
            : throw new ArgumentException($"'{expr}' belongs to another model.", parameter);
    }

    private T Register<T>(T variable) where T : IVariable
    {
        ArgumentNullException.ThrowIfNull(variable.Name);
        allVariables.Add(variable);
        if (!variable.Declaration.IsHidden) visibleVariables.Add(variable);
        return variable;
    }

    private static Domain RangeOf(string name, long min, long max) =>
        min < -Domain.Limit || max > Domain.Limit ? throw LimitException.OutOfRange($"a bound of '{name}'") : Domain.Range(min, max);

    private static IEnumerable<string> Numbered(string name, int count)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Enumerable.Range(0, count).Select(index => $"{name}[{index}]");
    }
}
