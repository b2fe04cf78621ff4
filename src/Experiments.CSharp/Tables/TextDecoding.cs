using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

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
    private readonly bool hasMark;
    private bool guessed;

    public TextDecoding(byte[] head, string? name)
    {
        // The head may end inside a character.
        headLines = head.Length < ByteSource.HeadBytes ? head : head[..(head.AsSpan().LastIndexOfAny("\r\n"u8) + 1)];
        hasMark = head is [0xef, 0xbb, 0xbf, ..] or [0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [0, 0, 0xfe, 0xff, ..];
        // The reader itself switches to the encoding that a mark names.
        encoding = hasMark ? LenientUtf8 : name is not null ? Named(name) : Utf16WithoutMark(head) ?? Guess(head);
        isNamed = name is not null;
    }

    private bool IsGuessedUtf8 => !isNamed && !hasMark && !guessed && encoding.CodePage == Encoding.UTF8.CodePage;

    private Encoding LenientUtf8 =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Fallback(this));

    public StreamReader Open(Stream bytes) => new(bytes, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>Says when the arms' names rest on a guessed code page, and refuses a guess that garbles them.</summary>
    public void Check(IEnumerable<string> names, ICollection<ReadingNote> notes)
    {
        if (isNamed && names.FirstOrDefault(name => name.Contains('\ufffd')) is { } broken)
            throw new BanditInputException($"The arm {Message.Quote(broken)} is not in that --encoding. Try another.");
        if (isNamed && hasMark)
            notes.Add(new(NoteKind.IdleOption) { Flags = "--encoding" });
        if (IsGuessedUtf8
            && names.FirstOrDefault(name => GarbledNames.ChineseTakenForUtf8(name) is not null) is { } odd)
        {
            notes.Add(new(NoteKind.GuessedEncoding, "UTF-8", odd, "gbk", GarbledNames.ChineseTakenForUtf8(odd)!));
        }

        string[] accented = [.. names.Where(name => guessed && !Ascii.IsValid(name))];
        if (Array.Find(accented, name => IsWestern(name) && GarbledNames.IsOtherScript(name)) is { } garbled)
        {
            throw Message.Choice(
                "The file is not UTF-8, and does not say which code page it uses. It is best saved as UTF-8.",
                OtherCodePages.Prepend("windows-1252")
                    .Select(page => $"--encoding {page} reads {Message.Quote(In(page, garbled))}"));
        }

        if (accented is [var first, ..])
        {
            var others = GarbledNames.EastAsianPagesOf(headLines).SelectMany(page => new[] { page, In(page, first) });
            notes.Add(new(NoteKind.GuessedEncoding, ["Windows-1252", first, .. others]));
        }

        string In(string page, string name) => Encoding.GetEncoding(page).GetString(western.GetBytes(name));
        bool IsWestern(string name) => In("windows-1252", name) == name;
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

    private Encoding Guess(byte[] head)
    {
        string text = Encoding.UTF8.GetString(head);
        int invalid = text.AsSpan().Count('\ufffd');
        int beyondAscii = text.Count(letter => !char.IsAscii(letter));
        // The last character may be cut in two where the head ends, so one invalid character proves nothing. Many pairs
        // of GBK bytes are valid UTF-8 by chance, so for such a file a smaller part of invalid ones is enough.
        guessed = (invalid > 1 && 2 * invalid > beyondAscii)
            || (5 * invalid > beyondAscii && !Utf8.IsValid(headLines)
                && GarbledNames.EastAsianPagesOf(headLines).Any());
        return guessed ? western : LenientUtf8;
    }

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
