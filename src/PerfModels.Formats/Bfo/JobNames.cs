namespace PerfModels.Formats;

/// <summary>The job types of a file, in the order that they are met. It stops a slip of the keyboard from becoming a new type.</summary>
internal sealed class JobNames(InputText input, CoRunCsvOptions options)
{
    private readonly OrderedDictionary<string, (string Name, int Line)> met = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string>? listed = options.JobTypes?.ToHashSet();

    public IReadOnlyList<string> All => options.JobTypes ?? [.. met.Values.Select(first => first.Name)];

    /// <summary>The name as it was first written: editors differ in how they store an accent.</summary>
    public string Admit(string name, int line)
    {
        if (string.IsNullOrWhiteSpace(name)) throw input.Error(line, "The name of a job is blank.");
        string key = Key(name, line);
        if (listed is not null)
        {
            return listed.Contains(name) ? name
                : listed.Contains(key) ? key
                : throw input.Error(line, NameIndex.DescribeUnknown("job type", name, All));
        }
        if (met.TryGetValue(key, out var first))
        {
            return first.Name == name || Key(first.Name, line) == key ? first.Name : throw input.Error(line, Invariant(
                $"'{name}' differs only in letter case from '{first.Name}' on line {first.Line}. Spell them alike, or rename one."));
        }
        if (met.Count == options.MaxJobTypes)
            throw input.Error(line, Invariant($"There are over {met.Count:N0} job types. CoRunCsvOptions.MaxJobTypes raises the limit."));
        met.Add(key, (name, line));
        return name;
    }

    /// <summary>The name in Unicode's composed form.</summary>
    public string Key(string name, int line) => input.Build(line, () => name.Normalize());
}
