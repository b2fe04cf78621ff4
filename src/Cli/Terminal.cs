namespace R2Bandit.Cli;

/// <summary>A command's whole view of the outside, so that tests can run it in their own process.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput)
{
    public bool ShowsProgress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
