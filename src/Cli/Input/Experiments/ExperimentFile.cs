using System.IO.Compression;
using System.Text;
using R2Bandit.Cli.Input.Experiments.Rows;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>Reads an experiment's export in one pass. The content tells the format; the name does not.</summary>
internal static class ExperimentFile
{
    static ExperimentFile()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        // Without this, a gzip file that is cut short ends early with no error.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
    }

    /// <summary>Finds the file's table, and keeps it open while <paramref name="read"/> runs.</summary>
    public static void Read(InputFile input, ReadingOptions options, Action<Table> read)
    {
        try
        {
            var (head, whole) = (input.Head, input.Content);
            if (head is [0x1f, 0x8b, ..])
                (head, whole) = InputFile.Peek(new GZipStream(whole, CompressionMode.Decompress), options.Cancellation);
            if (Workbook.Starts(head))
                Workbook.Read(whole, options, read);
            else
                TextFile.Read(head, whole, options, read);
        }
        catch (InvalidDataException)
        {
            throw new BanditInputException("The file is compressed, and damaged or cut short. Export it again.");
        }
    }
}
