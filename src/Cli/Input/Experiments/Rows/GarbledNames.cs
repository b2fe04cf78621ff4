using System.Text;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>Tells whether text that was read as Windows-1252 or UTF-8 was really in another code page.</summary>
internal static class GarbledNames
{
    // Windows-1252 has these where Shift-JIS and GBK have the first bytes of common characters. Names seldom do.
    private const string Rare = "ƒ‚„†‡ˆ‰‹›˜¤¦¨¬¯¸";
    private const string Punctuation = "‘’“”«»–—…¿¡®™";

    private static readonly string[] EastAsianPages = ["shift_jis", "gbk", "big5", "euc-kr"];

    /// <summary>Whether the bytes, which take two for a character, are valid in an East Asian code page.</summary>
    public static bool CouldBeEastAsian(byte[] lines) => EastAsianPages.Any(page =>
    {
        var marking = new DecoderReplacementFallback("\ufffd");
        var decoding = Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, marking);
        return !decoding.GetString(lines).Contains('\ufffd');
    });

    /// <summary>Western words do not have three accented letters in a row; other scripts read as Western do.</summary>
    public static bool IsOtherScript(string name) => Runs(name).Any(run => run.Length >= 3);

    /// <summary>One or two East Asian characters can pass that test, but seldom read as a Western word would.</summary>
    public static bool IsUnlikeWestern(string name) => Runs(name).Any(run =>
    {
        string letters = name.Substring(run.Start, run.Length);
        char before = run.Start > 0 ? name[run.Start - 1] : ' ';
        char after = run.Start + run.Length < name.Length ? name[run.Start + run.Length] : ' ';
        bool isWestern = letters switch
        {
            _ when letters.Any(letter => Rare.Contains(letter) || char.IsControl(letter)) => false,
            [var only] => !Punctuation.Contains(only) || !(char.IsAsciiLetter(after) || after > '9')
                || name.Count(char.IsAsciiLetter) > 1,
            ['€', '€'] => true,
            _ when letters.All(char.IsLower) => char.IsAsciiLetterLower(before) || char.IsAsciiLetterLower(after),
            _ when letters.All(char.IsLetter) => char.IsAsciiLetter(after),
            _ => letters.All(letter => char.IsLetter(letter) || Punctuation.Contains(letter))
                && name.Count(char.IsAsciiLetter) > 1 && (char.IsAsciiLetter(after) || char.IsLetter(letters[0])),
        };
        return !isWestern;
    });

    /// <summary>
    /// The name as GBK, if its bytes are Chinese characters that happen to be valid UTF-8. They then read as letters
    /// that few languages have, such as those of the phonetic alphabet.
    /// </summary>
    public static string? ChineseTakenForUtf8(string name)
    {
        const int FirstTrailByte = 0xa1;
        byte[] bytes = Encoding.UTF8.GetBytes(name);
        bool arePairs = name.All(letter => letter < '\u0800') && bytes.All(each => each is < 0x80 or >= FirstTrailByte);
        bool IsRare(char letter) => letter is (>= '\u01a2' and <= '\u037f' and not ('ư' or 'Ư' or 'ʼ' or 'ʻ'))
            or (>= '\u03d0' and <= '\u03ff') or (>= '\u0460' and <= '\u052f') or >= '\u0700';
        return arePairs && name.Any(IsRare) ? Encoding.GetEncoding("gbk").GetString(bytes) : null;
    }

    /// <summary>The stretches of characters that are neither ASCII nor spaces.</summary>
    private static IEnumerable<(int Start, int Length)> Runs(string name)
    {
        for (int start = 0; start < name.Length; start++)
        {
            int length = name.Skip(start).TakeWhile(letter => !char.IsAscii(letter) && letter != '\u00a0').Count();
            if (length > 0)
                yield return (start, length);
            start += length;
        }
    }
}
