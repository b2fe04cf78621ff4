namespace R2Bandit.Cli.Output;

/// <summary>The files that --csv and --plot name, each null when it was not asked for.</summary>
internal sealed record ResultFiles(SafeFile? Csv, SafeFile? Plot)
{
    /// <summary>Call this before computing. <paramref name="input"/> is a file that must not be replaced.</summary>
    public static ResultFiles Check(string? csv, string? plot, string? input = null)
    {
        if (plot is not null && Path.GetExtension(plot).ToUpperInvariant() is not (".SVG" or ""))
            throw new BanditInputException($"--plot draws SVG, not '{plot}'. Name a file that ends in .svg.");

        var files = new ResultFiles(
            csv is null ? null : SafeFile.Check(csv), plot is null ? null : SafeFile.Check(plot));
        if (plot is not null && files.Csv?.Replaces(plot) == true)
            throw new BanditInputException($"--csv and --plot both name '{plot}'. Give each a file of its own.");
        if (input is not null && (files.Csv?.Replaces(input) == true || files.Plot?.Replaces(input) == true))
            throw new BanditInputException($"'{input}' is the input, and would be overwritten. Name another file.");
        return files;
    }
}
