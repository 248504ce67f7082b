using BeeSharp.Modeling;

namespace BeeSharp.Tests.Planted;

/// <summary>
/// A planted model twice over. The halves must differ, so a swap takes each solution to another, and breaking it loses one of the two.
/// Half the time one half is made tighter or dearer, and then the one that would be lost may be the only one, or the best.
/// </summary>
internal static class Twins
{
    // The reference takes too long over two knapsacks.
    private const int LongestGoal = 15;

    public static Model Of(Trial trial)
    {
        ModelCopy copy = new ModelCopy(trial.Planted).WithConstraints(trial.Model.Constraints);
        Objective[] goals = [.. trial.Model.Objectives.Take(trial.Planted.IsNarrow ? trial.Random.Next(2) : 0)
            .Where(goal => goal.Value.Operands.Length <= LongestGoal).Select(goal => goal with { Value = copy.Copy(goal.Value) })];
        Model model = copy.Model;
        IVariable[] half = [.. model.AllVariables];
        Dictionary<Expr, Expr> others = half.ToDictionary(variable => (Expr)variable, variable => Declare(model, variable));
        var mirror = new ExprCopier(others.GetValueOrDefault);
        foreach (Constraint constraint in model.Constraints.ToList()) model.Require(mirror.Copy(constraint.Condition), default);

        BoolExpr[] guesses = [.. trial.Sample(half, 4).Select(trial.Guess)];
        model.Require(Constraints.Any(guesses.Select(guess => guess ^ mirror.Copy(guess))), default);
        int flaw = trial.Random.Next(4);
        if (flaw == 0) foreach (BoolExpr guess in guesses) model.Require(guess, default);
        if (flaw == 1) model.Minimize(Constraints.Count(guesses) + Constraints.Count(guesses.Select(guess => !mirror.Copy(guess))));
        else foreach (Objective goal in goals) model.Optimize(goal with { Value = goal.Value + mirror.Copy(goal.Value) });
        return model;
    }

    private static Expr Declare(Model model, IVariable variable) => variable is BoolVar
        ? model.DeclareBool($"{variable.Name}'", variable.Declaration.IsHidden, default)
        : model.DeclareInt($"{variable.Name}'", variable.Domain, variable.Declaration.IsHidden, default);
}
