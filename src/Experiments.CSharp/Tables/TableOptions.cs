namespace R2Bandit.Experiments;

/// <summary>What the user says about a file's format, where the file does not say it itself.</summary>
public class TableOptions
{
    /// <summary>Settles whether 1,234 is over a thousand.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of a file that is not Unicode, such as windows-1251.</summary>
    public string? Encoding { get; init; }

    /// <summary>The worksheet to read in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>Stops the reading.</summary>
    public CancellationToken Cancellation { get; init; }
}
