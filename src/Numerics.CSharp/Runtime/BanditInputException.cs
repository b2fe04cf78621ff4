namespace R2Bandit;

/// <summary>Why an input was refused.</summary>
public enum BanditInputReason
{
    /// <summary>The input has no meaning, so no machine would accept it.</summary>
    Invalid,

    /// <summary>The input is valid, but over a limit on size, work or memory.</summary>
    TooLarge,
}

/// <summary>An input is invalid or over a limit. The message names the cause and what would work.</summary>
public sealed class BanditInputException : ArgumentException
{
    /// <summary>Creates the exception from a message that is fit to show to a user.</summary>
    public BanditInputException(string message)
        : base(message)
    {
    }

    /// <summary>Whether the input is invalid, or only too large.</summary>
    public BanditInputReason Reason { get; private init; }

    /// <summary>The option that has to be given, such as "horizon", where one is missing; otherwise null.</summary>
    public override string? ParamName => MissingOption;

    /// <summary>The row of a table of scenarios or features that is at fault, counted from 0; otherwise null.</summary>
    public int? Row { get; private init; }

    internal string? MissingOption { get; init; }

    /// <summary>Formats the message's numbers the same way in every locale.</summary>
    internal static BanditInputException Because(FormattableString message) =>
        new(FormattableString.Invariant(message));

    internal static BanditInputException InRow(int row, FormattableString message) =>
        new(FormattableString.Invariant(message)) { Row = row };

    internal static BanditInputException TooLarge(FormattableString message) =>
        new(FormattableString.Invariant(message)) { Reason = BanditInputReason.TooLarge };
}
