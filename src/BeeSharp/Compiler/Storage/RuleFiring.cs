namespace BeeSharp.Compiler;

/// <summary>A line of the trace: a rule, what it did, and the constraint of the model that it came from.</summary>
internal readonly record struct RuleFiring(string Rule, string Effect, Constraint? Source);
