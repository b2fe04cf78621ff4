namespace R2Bandit;

/// <summary>The kinds of answer to what a policy's value is.</summary>
public enum OutcomeKind
{
    /// <summary>The value, right but for rounding.</summary>
    Exact,

    /// <summary>A value with an error that was measured or extrapolated.</summary>
    Estimate,

    /// <summary>The policy can stop learning while regret remains.</summary>
    Infinite,

    /// <summary>A method ran, and its values did not converge.</summary>
    Unsettled,

    /// <summary>The policy has no value, or no method applies.</summary>
    NotComputed,
}

/// <summary>A policy's value, with no more claimed of it than is known.</summary>
public sealed class Outcome
{
    private Outcome(OutcomeKind kind) => Kind = kind;

    /// <summary>The kind of answer.</summary>
    public OutcomeKind Kind { get; }

    /// <summary>
    /// Whether the untruncated value is known to be finite. No simulation or extrapolation can show that, so without it
    /// an estimate may be of a value that is infinite.
    /// </summary>
    public bool IsKnownFinite { get; private init; }

    /// <summary>Why a value is unsettled or not computed, as a phrase for people; otherwise null.</summary>
    public string? Reason { get; private init; }

    /// <summary>Whether a value that is not computed would be, given <see cref="SolveOptions.Tolerance"/>.</summary>
    public bool NeedsTolerance { get; private init; }

    /// <summary>Null unless it is exact or an estimate, and so is the error.</summary>
    internal double? Value { get; private init; }

    internal double? Error { get; private init; }

    internal Belief[]? StuckAt { get; private init; }

    /// <summary>The value of the untruncated problem, whose error is rounding.</summary>
    internal static Outcome Exact(double value, double rounding) =>
        Finite(OutcomeKind.Exact, value, rounding, isKnownFinite: true);

    /// <summary>The value of a truncated problem, which says nothing of whether the whole is finite.</summary>
    internal static Outcome Truncated(double value, double rounding) =>
        Finite(OutcomeKind.Exact, value, rounding, isKnownFinite: false);

    /// <summary>An estimate has an error, unless both have underflowed.</summary>
    internal static Outcome Estimate(double value, double error, bool isKnownFinite) => error > 0 || value < 1e-290
        ? Finite(OutcomeKind.Estimate, Math.Max(0, value), error, isKnownFinite)
        : double.IsNaN(error + value) ? Overflowed
        : throw new ArgumentOutOfRangeException(nameof(error), error, "An estimate must have an error.");

    internal static Outcome Infinite(Belief[]? stuckAt) => new(OutcomeKind.Infinite) { StuckAt = stuckAt };

    internal static Outcome Unsettled(string reason) => new(OutcomeKind.Unsettled) { Reason = reason };

    internal static Outcome NotComputed(string reason, bool needsTolerance = false) =>
        new(OutcomeKind.NotComputed) { Reason = reason, NeedsTolerance = needsTolerance };

    private static Outcome Overflowed => NotComputed("it is too large for a double; give rewards in larger units");

    /// <summary>C in the regret bound C·T^(1−1/p), which only a value that is known to be finite gives.</summary>
    internal double? BoundConstant(double power) =>
        IsKnownFinite ? Math.Pow(Value!.Value + Error!.Value, 1 / power) : null;

    /// <summary>The same with a further error, as a part of the value.</summary>
    internal Outcome Widened(double part) =>
        Value is { } value && part > 0 ? Estimate(value, Error!.Value + part * value, IsKnownFinite) : this;

    /// <summary>
    /// Holds an estimate to a known lower bound. One that is below it by less than its error is raised to it, and one
    /// that is further below has failed.
    /// </summary>
    internal Outcome AtLeast(double bound) =>
        Kind != OutcomeKind.Estimate || !(Value < bound) ? this
        : Value + Error >= bound || bound < 1e-290 ? Estimate(bound, Error!.Value, IsKnownFinite)
        : Unsettled("the estimate fell below a known lower bound");

    private static Outcome Finite(OutcomeKind kind, double value, double error, bool isKnownFinite) =>
        double.IsFinite(value + error) ? new(kind) { Value = value, Error = error, IsKnownFinite = isKnownFinite }
        : Overflowed;
}
