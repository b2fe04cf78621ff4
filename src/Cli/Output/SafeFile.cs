using System.Text;

namespace R2Bandit.Cli.Output;

/// <summary>
/// A destination that is known to be writable before any computing starts, and that is later replaced whole or left
/// as it was: the text goes to a draft beside it, which is renamed over it once complete.
/// </summary>
internal sealed class SafeFile
{
    /// <summary>Linux gives up on a path after this many links.</summary>
    private const int MostLinks = 40;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly string target;

    private SafeFile(string path)
    {
        Name = path;
        string full = Path.GetFullPath(path);
        target = IsDevice(full) ? full : FollowLinks(full);
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>Refuses a path that cannot be written. Changes nothing on disk.</summary>
    public static SafeFile Check(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path == "-")
            throw Refusal(path, "it is not a file name. Give one, such as results.csv or regret.svg");

        if (path is "/dev/stdout" or "/dev/fd/1")
            throw Refusal(path, "standard output carries the result. Name a file, or use --json");

        return Explained(path, () =>
        {
            var file = new SafeFile(path);
            file.Probe();
            return file;
        });
    }

    /// <summary>Creates a folder if it is missing, and checks each of the named files in it.</summary>
    public static IReadOnlyDictionary<string, SafeFile> CheckFolder(string folder, IEnumerable<string> names)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw Refusal(folder, "it is not a folder. Name a folder, new or existing");

        Explained(folder, () => Directory.CreateDirectory(folder));
        return names.ToDictionary(name => name, name => Check(Path.Combine(folder, name)));
    }

    /// <summary>Whether writing here would replace the file at <paramref name="path"/>.</summary>
    public bool Replaces(string path) => !IsDevice(target) && Explained(Name, () => IsAlso(new SafeFile(path).target));

    /// <summary>Whether a file is here already, and starts with these bytes.</summary>
    public bool StartsWith(byte[] head) => !IsDevice(target) && Explained(Name, () =>
    {
        using FileStream? existing = OpenExisting();
        byte[] start = new byte[head.Length];
        return existing?.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == head.Length
            && start.AsSpan().SequenceEqual(head);
    });

    public void Write(string text, CancellationToken cancellation = default) =>
        Write(writer => writer.Write(text), cancellation);

    public void Write(Action<TextWriter> write, CancellationToken cancellation = default) => Explained(Name, () =>
    {
        cancellation.ThrowIfCancellationRequested();
        if (IsDevice(target))
            Fill(new FileStream(target, FileMode.Append, FileAccess.Write, FileShare.ReadWrite), write);
        else
            Replace(write, cancellation);

        return this;
    });

    /// <summary>
    /// Only the file system knows which spellings it takes for one name: it may ignore letter case, or show a folder
    /// in two places. So a marker is created under this name plus a suffix, and looked for under the other.
    /// </summary>
    private bool IsAlso(string other)
    {
        string suffix = $".{Guid.NewGuid():N}.tmp";
        try
        {
            using var marker = File.Create(target + suffix, bufferSize: 1, FileOptions.DeleteOnClose);
            return File.Exists(other + suffix);
        }
        catch (PathTooLongException)
        {
            return target.Equals(other, StringComparison.OrdinalIgnoreCase);
        }
    }

    private void Replace(Action<TextWriter> write, CancellationToken cancellation)
    {
        string draft = DraftPath();
        try
        {
            Fill(new FileStream(draft, FileMode.CreateNew, FileAccess.Write), write);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));

            cancellation.ThrowIfCancellationRequested();
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private void Probe()
    {
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(Name))
            throw Refusal(Name, "it is a folder. Add a file name");

        if (IsDevice(target))
            return;

        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw Refusal(Name, $"the folder '{Path.GetDirectoryName(target)}' does not exist. Create it first");

        // A rename would replace a read-only file without complaint, so the file is opened for writing too.
        using FileStream? existing = OpenExisting();
        File.Create(DraftPath(), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        if (existing is { CanSeek: false })
            throw Refusal(Name, "it is a pipe. Name a plain file");
    }

    private FileStream? OpenExisting()
    {
        try
        {
            return new FileStream(target, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private string DraftPath() => Path.Combine(Path.GetDirectoryName(target)!, $".r2bandit-{Guid.NewGuid():N}.tmp");

    /// <summary>The path without symbolic links, in its folders or at its end.</summary>
    private static string FollowLinks(string path, int followed = 0)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = FollowLinks(parent, followed);
        string here = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path)));
        if (new FileInfo(here).LinkTarget is not { } link)
            return here;
        return followed < MostLinks
            ? FollowLinks(Path.Combine(folder, link), followed + 1)
            : throw new IOException("its links form a loop");
    }

    // Renaming over /dev/null or /dev/fd/63 would replace the device, so these are written in place.
    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(path) is "/dev" or "/dev/fd" && File.Exists(path);

    private static void Fill(FileStream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, Utf8) { NewLine = "\n" };
        write(writer);
    }

    private static T Explained<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (UnauthorizedAccessException)
        {
            throw Refusal(path, "permission is denied. Choose a place that you may write to");
        }
        catch (IOException error)
        {
            throw Refusal(path, $"{error.Message.TrimEnd('.')}. Choose another place");
        }
    }

    private static BanditInputException Refusal(string path, string cause) => new($"Cannot write '{path}': {cause}.");
}
