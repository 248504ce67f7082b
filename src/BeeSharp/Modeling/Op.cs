namespace BeeSharp.Modeling;

/// <summary>What an expression computes. <see cref="Evaluator"/> is the definition; indices count from 0.</summary>
internal enum Op : byte
{
    // Boolean or integer.
    Constant,
    Variable,
    If,                 // condition, then, else
    Element,            // index, items...

    // Integer.
    FromBool,
    Sum,                // Numbers: one coefficient an operand, then a constant
    Times,
    Divide,
    Remainder,
    Power,
    Abs,
    Min,
    Max,
    Leg,                // successor; Data: a LegsFrom

    // Boolean.
    Not,
    And,
    Or,
    Xor,                // an odd number hold
    Equal,              // of integers; Booleans are equal when their Xor fails
    NotEqual,
    LessOrEqual,
    Less,
    In,                 // Data: a Domain
    IsDefined,
    Global,             // Data: a GlobalNode
}
