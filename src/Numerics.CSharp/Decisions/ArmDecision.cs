namespace R2Bandit;

/// <summary>One arm's part of a <see cref="Decision"/>, in the units and the direction of its rewards.</summary>
public sealed class ArmDecision
{
    internal ArmDecision(ArmData data, Belief posterior) => (Data, Posterior) = (data, posterior);

    /// <summary>The arm's name and data, as given.</summary>
    public ArmData Data { get; }

    /// <summary>The belief about the arm's mean reward after the data.</summary>
    public Belief Posterior { get; }

    /// <summary>The central interval that holds the arm's mean at <see cref="DecisionOptions.Level"/>.</summary>
    /// <remarks>Where the model does not fit, it may be Student's, and not that of <see cref="Posterior"/>.</remarks>
    public (double Low, double High) Interval { get; internal init; }

    /// <summary>The probability that the arm's mean is the best.</summary>
    public double ProbabilityBest { get; internal init; }

    /// <summary>What each pull of this arm is expected to lose against the best arm.</summary>
    public double ExpectedLoss { get; internal init; }

    /// <summary>The probability with which each next pull should go to this arm, floor included.</summary>
    public double Allocation { get; internal init; }

    /// <summary>The arm's whole number of the batch's pulls, or null without a batch.</summary>
    public int? Next { get; internal init; }

    /// <summary>
    /// The posterior median of the arm's ratio to <see cref="DecisionOptions.Control"/>, less 1. Null for the control
    /// itself, without one, and if its mean may be 0 or less.
    /// </summary>
    public double? Lift { get; internal set; }

    /// <summary>The central interval of the lift, at <see cref="DecisionOptions.Level"/>.</summary>
    public (double Low, double High)? LiftInterval { get; internal set; }

    /// <summary>The probability that the arm's mean is better than the control's. Null for the control.</summary>
    public double? ProbabilityBeatsControl { get; internal set; }
}
