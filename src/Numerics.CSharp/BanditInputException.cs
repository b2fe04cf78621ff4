namespace R2Bandit;

/// <summary>An input is invalid or over a limit. The message names the cause and what would work.</summary>
public sealed class BanditInputException : ArgumentException
{
    /// <summary>Creates the exception from a message that is fit to show to a user.</summary>
    public BanditInputException(string message)
        : base(message)
    {
    }

    /// <summary>Formats the message's numbers the same way in every locale.</summary>
    internal static BanditInputException Because(FormattableString message) =>
        new(FormattableString.Invariant(message));
}
