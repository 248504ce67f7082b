using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Compiler;

/// <summary>The reasoning that goes past the paper. Maps and jobs store these numbers, so none is used again.</summary>
[Flags]
internal enum Technique
{
    None = 0,
    CompleteEquiPropagation = 1 << 0,
    ImpliedEquations = 1 << 1,
    Matching = 1 << 3,
    SharedGates = 1 << 4,
    SharedSums = 1 << 5,
    HalfDefinitions = 1 << 6,
    ImplicationCycles = 1 << 7,
    CutOff = 1 << 8,
    ExclusiveTerms = 1 << 9,
    LocalSearch = 1 << 10,
    Cores = 1 << 11,
    Neighbourhoods = 1 << 12,
    Relaxation = 1 << 13,
    Symmetry = 1 << 14,
    DualReductions = 1 << 15,
    Lookahead = 1 << 16,
    Guards = 1 << 17,
    VariableAddition = 1 << 18,
    Pairs = 1 << 19,
}
