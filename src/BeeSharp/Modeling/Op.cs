using BeeSharp.Kinds;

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

    // Global constraints. Lists of one length follow each other in the operands.
    AllDifferent,       // Numbers: nothing, or the one value that may repeat
    Table,              // Data: the rows
    Regular,            // Data: an Automaton
    Inverse,            // forward, backward
    Circuit,
    Subcircuit,
    Cumulative,         // starts, durations, demands, capacity
    Disjunctive,        // starts, durations
    NoOverlap,          // xs, ys, widths, heights
    Cardinalities,      // items, counts; Numbers: the value that each count counts
    BinPacking,         // bins, loads; Numbers: the size of each item
    LexLessOrEqual,     // left, right
    LexLess,
    ValuePrecedence,    // Numbers: the chain of values
}
