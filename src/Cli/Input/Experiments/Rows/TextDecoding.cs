using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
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
    private readonly byte[] headLines;
    private readonly bool isNamed;
    private bool guessed;

    public TextDecoding(byte[] head, string? name)
    {
        // The head may end inside a character.
        headLines = head.Length < 1 << 20 ? head : head[..(head.AsSpan().LastIndexOfAny("\r\n"u8) + 1)];
        encoding = head switch
        {
            // The reader itself switches to the encoding that a mark names.
            [0xef, 0xbb, 0xbf, ..] or [0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [0, 0, 0xfe, 0xff, ..] => LenientUtf8,
            _ when name is not null => Named(name),
            _ => Utf16WithoutMark(head) ?? Utf8OrWestern(head),
        };
        isNamed = name is not null;
    }

    private bool IsGuessedUtf8 =>
        !isNamed && !guessed && encoding.CodePage == Encoding.UTF8.CodePage && headLines is not [>= 0xef, ..];

    private Encoding LenientUtf8 =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Fallback(this));

    public StreamReader Open(Stream bytes) => new(bytes, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>Says when the arms' names rest on a guessed code page, and refuses a guess that garbles them.</summary>
    public string? Caution(IEnumerable<string> names)
    {
        if (isNamed && names.FirstOrDefault(name => name.Contains('\ufffd')) is { } broken)
            throw new BanditInputException($"The arm {Wording.Quote(broken)} is not in that --encoding. Try another.");
        foreach (string name in IsGuessedUtf8 ? names : [])
        {
            if (GarbledNames.ChineseTakenForUtf8(name) is { } chinese)
            {
                return $"The file was read as UTF-8. If {Wording.Quote(name)} looks wrong, --encoding gbk reads it "
                    + $"as {Wording.Quote(chinese)}.";
            }
        }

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
            // Other programs spell these names with and without hyphens.
            string bare = string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
            string number = Regex.Replace(bare, "^(cp|windows|win|ms)", "");
            return int.TryParse(number, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(bare switch
            {
                "utf8" or "utf8sig" or "utf8bom" => "utf-8",
                "utf16" or "utf16le" => "utf-16",
                "utf16be" => "utf-16be",
                "utf32" => "utf-32",
                "sjis" or "shiftjis" => "shift_jis",
                "euckr" or "eucjp" => $"euc-{bare[3..]}",
                "koi8r" or "koi8u" => $"koi8-{bare[4..]}",
                "macroman" => "macintosh",
                ['i', 's', 'o', '8', '8', '5', '9', _, ..] => $"iso-8859-{bare[7..]}",
                ['l', 'a', 't', 'i', 'n', _] or "gb2312" or "big5" => bare,
                _ => name,
            });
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
        int beyondAscii = text.Count(letter => !char.IsAscii(letter));
        // The last character may be cut in two where the head ends, so one invalid character proves nothing. Many pairs
        // of GBK bytes are valid UTF-8 by chance, so for such a file a smaller part of invalid ones is enough.
        guessed = (invalid > 1 && 2 * invalid > beyondAscii)
            || (5 * invalid > beyondAscii && !Utf8.IsValid(headLines) && GarbledNames.CouldBeEastAsian(headLines));
        return guessed ? western : LenientUtf8;
    }

    private bool IsGarbled(string name) =>
        western.GetString(western.GetBytes(name)) == name
        && (GarbledNames.IsOtherScript(name)
            || (GarbledNames.IsUnlikeWestern(name) && GarbledNames.CouldBeEastAsian(headLines)));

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
