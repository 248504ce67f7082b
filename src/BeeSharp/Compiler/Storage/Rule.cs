using System.Text.Json;

namespace BeeSharp.Compiler;

/// <summary>The simplification rules. Statistics, the trace and the test that each one fires all come from this list.</summary>
internal enum Rule
{
    /// <summary>Bookkeeping that is part of a representation, and is not counted.</summary>
    None,

    BitsTrim,               // neq_4, plus_2: leading ones and trailing zeros leave an integer
    BitsHole,               // neq_3: a bit that is repeated across a hole is kept once
    BitsEqual,              // equal bits at two thresholds exclude the values between
    BitsOpposite,           // opposite bits at two thresholds fix both
    BitsBoolean,            // an integer with two values is a Boolean

    AndConstant,
    AndOpposite,
    AndSingle,
    AndForced,
    XorCancel,
    XorEquality,
    GateShared,

    AtMostOneChosen,
    AtMostOneRepeated,
    AtMostOneOpposite,
    ExactlyOneShort,

    MemberDecided,
    MemberForced,
    EqualDecided,
    EqualUnify,
    NeqConstant,            // neq_1
    NeqMirror,              // neq_2
    NeqDecided,
    NeqOpposite,

    SumConstant,            // cardinality: constant terms move to the bound
    SumMerge,               // cardinality: repeated terms add up, opposite ones cancel
    SumDivide,
    SumBounds,              // plus_1
    SumHoles,
    SumResidue,
    SumShift,               // plus_3a
    SumMirror,              // plus_3b
    SumDecided,
    SumCondition,
    SumAtMostOne,

    AllDiffFixed,
    AllDiffAliased,
    AllDiffPair,            // allDiff_1
    AllDiffHiddenPair,      // allDiff_2
    AllDiffHiddenSingle,
    AllDiffPermutation,
    AllDiffMatching,

    MaxBounds,
    MaxDominated,
    MaxSingle,
    TimesBounds,
    TimesConstant,
    DivisionBounds,
    ElementIndex,
    ElementBounds,
    ElementChosen,
    LookupSupport,
    LookupLinear,
    LookupMonotone,
    LexPrefix,
    LexDecided,
    DiagramSupport,
    CircuitShortTour,
    RouteUnreachable,
    RouteOverload,
    CumulativeIdle,
    CumulativeCapacity,
    CumulativeTimetable,

    NeqClique,
    SameSum,
    NamedSum,
    SharedSum,
    ImpliedEquation,
    ExclusiveTerms,
    CompleteEquality,
    VariableAddition,
    ClauseUnit,
    ImplicationCycle,
}

internal static class RuleNames
{
    /// <summary>The name that users see, such as <c>sum-bounds</c>.</summary>
    public static string Name(this Rule rule) => JsonNamingPolicy.KebabCaseLower.ConvertName(rule.ToString());
}
