using System.Text;

namespace PerfModels.Formats;

/// <summary>Writes text as UTF-8 with no byte-order mark. Every writer ends here: <c>OutputText.Write(path, Format(value))</c>.</summary>
internal static class OutputText
{
    /// <summary>Leaves the stream open.</summary>
    public static void Write(Stream stream, string text)
    {
        ArgumentNullException.ThrowIfNull(stream);
        stream.Write(Encoding.UTF8.GetBytes(text));
        stream.Flush();
    }

    /// <summary>Writes beside the file and then renames, so that a failure leaves the old file whole.</summary>
    public static void Write(string path, string text)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var file = new FileInfo(path);
        if (file.FullName is "/dev/null" or "/dev/stdout" or "/dev/stderr")
        {
            File.WriteAllText(path, text);
            return;
        }

        string target = (file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName) ?? file.FullName;
        string draft = $"{target}.{Path.GetRandomFileName()}";
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target)) File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                Write(stream, text);
                stream.Flush(flushToDisk: true);
            }
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft)) File.Delete(draft);
        }
    }
}
