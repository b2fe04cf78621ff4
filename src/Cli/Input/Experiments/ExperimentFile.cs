using System.IO.Compression;
using System.Text;
using R2Bandit.Cli.Input.Experiments.Rows;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>Reads an experiment's export in one pass. The content tells the format; the name does not.</summary>
internal static class ExperimentFile
{
    static ExperimentFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Experiment Read(InputFile input, ReadingOptions options)
    {
        try
        {
            var (head, whole) = (input.Head, input.Content);
            if (head is [0x1f, 0x8b, ..])
                (head, whole) = InputFile.Peek(new GZipStream(whole, CompressionMode.Decompress), options.Cancellation);
            return Workbook.Starts(head) ? Workbook.Read(whole, options) : TextFile.Read(head, whole, options);
        }
        catch (InvalidDataException)
        {
            throw new BanditInputException("The file is compressed, and damaged or cut short. Export it again.");
        }
    }
}
