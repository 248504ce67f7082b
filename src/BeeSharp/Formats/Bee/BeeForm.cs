namespace BeeSharp.Formats.Bee;

internal enum BeeParameter { Name, Bool, Int, Constant, Bools, Ints, Constants, Rows, Matrix, Domain }

/// <summary>A row of the language: a statement's name, its parameters, and what it means.</summary>
/// <param name="Name">The name, without <c>_reif</c> or <c>_implied</c>.</param>
/// <param name="Signature">The parameters as the reference spells them, which also tells their kinds.</param>
internal abstract record BeeForm(string Name, string Signature)
{
    public BeeParameter[] Parameters => field ??= Array.ConvertAll(Signature.Split(','), KindOf);

    private static BeeParameter KindOf(string parameter) => parameter switch
    {
        "name" => BeeParameter.Name,
        "Rows" => BeeParameter.Rows,
        "Matrix" => BeeParameter.Matrix,
        "Domain" => BeeParameter.Domain,
        ['X', 's', ..] => BeeParameter.Bools,
        ['I', 's', ..] => BeeParameter.Ints,
        "cs" => BeeParameter.Constants,
        ['X', ..] => BeeParameter.Bool,
        ['I', ..] => BeeParameter.Int,
        _ => BeeParameter.Constant,
    };
}

/// <summary>A constraint. Where it has <c>HiddenDomain</c>, its integer may be undeclared and then gets that domain.</summary>
internal sealed record BeeConstraint(
    string Name, string Signature, Func<BeeArguments, BoolExpr> Meaning, Func<BeeArguments, Domain>? HiddenDomain)
    : BeeForm(Name, Signature);

/// <summary>A declaration: of an integer that equals <c>Value</c>, of one with a domain, or else of a Boolean.</summary>
internal sealed record BeeDeclaration(string Name, string Signature, bool IsHidden, Func<BeeArguments, IntExpr>? Value = null)
    : BeeForm(Name, Signature);
