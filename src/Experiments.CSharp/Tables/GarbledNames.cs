using System.Text;
using System.Text.RegularExpressions;

namespace R2Bandit.Experiments.Tables;

/// <summary>Tells whether text that was read as Windows-1252 or UTF-8 was really in another code page.</summary>
internal static class GarbledNames
{
    private static readonly string[] EastAsianPages = ["shift_jis", "gbk", "big5", "euc-kr"];

    /// <summary>The East Asian code pages in which the bytes are valid.</summary>
    public static IEnumerable<string> EastAsianPagesOf(byte[] lines) => EastAsianPages.Where(page =>
    {
        var marking = new DecoderReplacementFallback("\ufffd");
        var decoding = Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, marking);
        return !decoding.GetString(lines).Contains('\ufffd');
    });

    /// <summary>Western words do not have three accented letters in a row; other scripts read as Western do.</summary>
    public static bool IsOtherScript(string name) => Regex.IsMatch(name, @"[^\x00-\x7f\xa0]{3}");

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
}
