using System.Text;

namespace R2Bandit.Cli.Input;

/// <summary>The text of a file of claims, or of standard input for the path "-".</summary>
internal sealed record ClaimsFile(string Path, string Text)
{
    private const int MostBytes = 1_000_000;

    public static ClaimsFile Read(string path, Terminal terminal)
    {
        if (path != "-" && !File.Exists(path))
            throw new BanditInputException($"There is no file '{path}'. Give a text file with a claim on each line.");
        using var source = path == "-"
            ? terminal.OpenInput()
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        byte[] bytes = new byte[MostBytes + 1];
        var reading = source.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false).AsTask();
        bytes = bytes[..reading.WaitAsync(terminal.Cancellation).GetAwaiter().GetResult()];
        if (bytes.Length > MostBytes)
            throw new BanditInputException($"'{path}' is larger than 1 MB, the most for a file of claims.");

        // A byte-order mark decides. Without one, text that is not UTF-8 is from an older Windows editor.
        var usual = System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;
        using var reader = new StreamReader(new MemoryStream(bytes), usual);
        string text = reader.ReadToEnd();
        return text.Contains('\0')
            ? throw new BanditInputException($"'{path}' is not plain text. Save it as UTF-8.")
            : new ClaimsFile(path, text);
    }

    /// <summary>Names the file in any refusal of the work.</summary>
    public void Naming(Action<string> work)
    {
        try
        {
            work(Text);
        }
        catch (BanditInputException problem)
        {
            throw new BanditInputException($"'{Path}': {problem.Message}");
        }
    }
}
