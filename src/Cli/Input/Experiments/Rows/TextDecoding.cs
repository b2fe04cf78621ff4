using System.Text;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>
/// Decodes a file by its byte-order mark, else as told, else as UTF-8 or, where that fails, Windows-1252.
/// </summary>
internal sealed class TextDecoding
{
    private static readonly string[] OtherCodePages =
        ["windows-1250", "windows-1251", "windows-1253", "gbk", "big5", "shift_jis", "euc-kr"];

    private readonly Encoding western = Encoding.GetEncoding(1252);
    private readonly Encoding encoding;
    private bool guessed;

    public TextDecoding(byte[] head, string? name) => encoding = head switch
    {
        // The reader itself switches to the encoding that a mark names.
        [0xef, 0xbb, 0xbf, ..] or [0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [0, 0, 0xfe, 0xff, ..] => LenientUtf8,
        _ when name is not null => Named(name),
        _ => Utf16WithoutMark(head) ?? Utf8OrWestern(head),
    };

    private Encoding LenientUtf8 =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Fallback(this));

    public StreamReader Open(Stream bytes) => new(bytes, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>Says when the arms' names rest on a guessed code page, and refuses a guess that garbles them.</summary>
    public string? Caution(IEnumerable<string> names)
    {
        string[] accented = [.. names.Where(name => guessed && !Ascii.IsValid(name))];
        if (Array.Find(accented, IsGarbled) is { } garbled)
        {
            byte[] bytes = western.GetBytes(garbled);
            var readings = OtherCodePages.Select(
                page => $"\n  --encoding {page} reads {Wording.Quote(Encoding.GetEncoding(page).GetString(bytes))}");
            throw new BanditInputException(
                "The file is not UTF-8, and does not say which code page it uses. Save it as UTF-8, or choose:"
                + $"\n  --encoding windows-1252 reads {Wording.Quote(garbled)}{string.Concat(readings)}");
        }

        return accented.Length == 0
            ? null
            : $"The file is not UTF-8, and was read as Windows-1252. If {Wording.Quote(accented[0])} looks wrong, "
                + "name the code page with --encoding.";
    }

    private static Encoding Named(string name)
    {
        try
        {
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new BanditInputException(
                $"Unknown encoding '{name}'. Some that work: utf-8, utf-16, {string.Join(", ", OtherCodePages)}.");
        }
    }

    /// <summary>Digits and separators have a zero for every other byte in UTF-16.</summary>
    private static Encoding? Utf16WithoutMark(byte[] head)
    {
        int pairs = Math.Min(head.Length / 2, 200);
        bool Mostly(int half) => 2 * Enumerable.Range(0, pairs).Count(pair => head[2 * pair + half] == 0) > pairs;
        return (Mostly(0), Mostly(1)) switch
        {
            (false, true) => Encoding.Unicode,
            (true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private Encoding Utf8OrWestern(byte[] head)
    {
        string text = Encoding.UTF8.GetString(head);
        int invalid = text.AsSpan().Count('\ufffd');
        // The last character may be cut in two where the head ends, so one invalid character proves nothing.
        guessed = invalid > 1 && 2 * invalid > text.Count(letter => !char.IsAscii(letter));
        return guessed ? western : LenientUtf8;
    }

    /// <summary>Western words do not have three accented letters in a row; other scripts read as Western do.</summary>
    private bool IsGarbled(string name) =>
        western.GetString(western.GetBytes(name)) == name
        && Enumerable.Range(0, Math.Max(0, name.Length - 2))
            .Any(start => name.Skip(start).Take(3).All(letter => !char.IsAscii(letter) && !char.IsWhiteSpace(letter)));

    /// <summary>Reads the bytes that are not UTF-8 as Windows-1252, wherever in the file they turn up.</summary>
    private sealed class Fallback(TextDecoding owner) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(owner);
    }

    private sealed class Letters(TextDecoding owner) : DecoderFallbackBuffer
    {
        private string letters = "";
        private int next;

        public override int Remaining => letters.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (letters, next, owner.guessed) = (owner.western.GetString(bytesUnknown), 0, true);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? letters[next++] : '\0';

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}
