using System.Text;
using System.Text.RegularExpressions;
using PerfModels.Formats;

namespace PerfModels.Testing;

/// <summary>Damages a good file in seeded ways, and checks that a reader survives each.</summary>
internal static partial class Mutation
{
    private const long MostBytesAllocated = 64 << 20;

    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(2);

    private static readonly string[] Tokens =
    [
        "", "0", "-1", "1", "0.5", "1,5", "1.234", "1e308", "1e999", "1e-320", "2147483647", "4294967296", "99999999999999999999", "NaN",
        "null", "[]", "{}", "\"\"", "\"", ",", ";", ":", "\t", " ", "\n", "#", "-", "%", "(", ")", "[", "{", "<", "\\", "\\ud800", "é", "٣",
    ];

    /// <summary>
    /// Passes if the sample reads, and every mutant either reads or gives an <see cref="InputFormatException"/> with a position,
    /// without hanging or allocating more than 64 MB. PERFMODELS_SEED picks other mutants.
    /// </summary>
    public static void Check(string sample, Func<Stream, object?> read, int mutants = 500) =>
        Check(Encoding.UTF8.GetBytes(sample), read, mutants);

    /// <inheritdoc cref="Check(string, Func{Stream, object?}, int)"/>
    public static void Check(byte[] sample, Func<Stream, object?> read, int mutants = 500)
    {
        read(new MemoryStream(sample));
        var random = new Random(int.TryParse(Environment.GetEnvironmentVariable("PERFMODELS_SEED"), out int seed) ? seed : 1);
        // Latin-1 maps bytes to characters one to one, so binary samples go through the same edits as text.
        string original = Encoding.Latin1.GetString(sample), mutant = original;
        var run = Task.Factory.StartNew(
            () =>
            {
                for (int i = 0; i < mutants; i++)
                {
                    mutant = original;
                    for (int edits = random.Next(1, 4); edits > 0 && mutant.Length > 0; edits--) mutant = Edit(mutant, random);
                    if (Fault(Encoding.Latin1.GetBytes(mutant), read) is string fault) return fault;
                }
                return null;
            },
            TaskCreationOptions.LongRunning);
        string? failure = run.Wait(Hang) ? run.Result : "The reader hangs.";
        if (failure is not null) Assert.Fail($"{failure}\nThe mutant:\n{mutant[..Math.Min(mutant.Length, 4000)]}");
    }

    private static string? Fault(byte[] mutant, Func<Stream, object?> read)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        return Record.Exception(() => read(new MemoryStream(mutant))) switch
        {
            InputFormatException { Line: null or < 1, Field: null } error => $"The error has no position: {error.Message}",
            not (null or InputFormatException) and var error => error.ToString(),
            _ => GC.GetAllocatedBytesForCurrentThread() - before > MostBytesAllocated ? "The reader allocates over 64 MB." : null,
        };
    }

    private static string Edit(string text, Random random)
    {
        int at = random.Next(text.Length), length = Math.Min(random.Next(1, 12), text.Length - at);
        string token = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]));
        return random.Next(10) switch
        {
            0 => text[..at],
            1 => text.Remove(at, length),
            2 => text.Insert(at, token),
            3 => text.Remove(at, 1).Insert(at, ((char)random.Next(256)).ToString()),
            4 => text.Insert(random.Next(text.Length), text.Substring(at, length)),
            5 or 6 => EditLines(text, random),
            _ => Word().Match(text, at) is { Success: true } word ? text.Remove(word.Index, word.Length).Insert(word.Index, token) : text,
        };
    }

    private static string EditLines(string text, Random random)
    {
        List<string> lines = [.. text.Split('\n')];
        int from = random.Next(lines.Count), edit = random.Next(3);
        string line = lines[from];
        if (edit != 0) lines.RemoveAt(from);
        if (edit != 1) lines.Insert(random.Next(lines.Count + 1), line);
        return string.Join('\n', lines);
    }

    [GeneratedRegex("""(?<![\w.])([\w.]+|"[\w .-]*")""")]
    private static partial Regex Word();
}
