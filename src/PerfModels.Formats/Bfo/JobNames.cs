namespace PerfModels.Formats;

/// <summary>The job types of a file, in the order that they are met. It stops a slip of the keyboard from becoming a new type.</summary>
internal sealed class JobNames(InputText input, CoRunCsvOptions options)
{
    private readonly OrderedDictionary<string, (string Name, int Line)> met = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string>? listed = options.JobTypes?.ToHashSet();

    public IReadOnlyList<string> All => options.JobTypes ?? [.. met.Keys];

    public string Admit(string name, int line)
    {
        if (string.IsNullOrWhiteSpace(name)) throw input.Error(line, "The name of a job is blank.");
        if (listed is not null)
            return listed.Contains(name) ? name : throw input.Error(line, NameIndex.DescribeUnknown("job type", name, All));
        if (met.TryGetValue(name, out var first))
        {
            return first.Name == name ? name : throw input.Error(line, Invariant(
                $"'{name}' differs only in letter case from '{first.Name}' on line {first.Line}. Spell them alike, or rename one."));
        }
        if (met.Count == options.MaxJobTypes)
            throw input.Error(
                line, Invariant($"There are more than {met.Count:N0} job types. CoRunCsvOptions.MaxJobTypes raises the limit."));
        met.Add(name, (name, line));
        return name;
    }
}
