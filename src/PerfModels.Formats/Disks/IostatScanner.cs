namespace PerfModels.Formats;

/// <summary>Gathers each device's figures from iostat's tables, of which one report may have several, or from its JSON.</summary>
internal sealed class IostatScanner(InputText input)
{
    private static readonly string[] Wanted = ["r/s", "w/s", "d/s", "tps", "svctm", "util"];

    private readonly List<Report> reports = [];
    private bool runStarts = true;

    public static IostatLog Scan(InputText input)
    {
        var scanner = new IostatScanner(input);
        bool whole = input.Text.Contains("\"disk_device\"", StringComparison.OrdinalIgnoreCase) ? scanner.ScanJson() : scanner.ScanText();
        return scanner.Finish(whole);
    }

    private static bool IsFigure(string word) => NumberParser.IsNumber(word.AsSpan().TrimEnd("%kMGTP"));

    private static string Column(string heading) => heading.TrimStart('%').ToLowerInvariant();

    // Each scan returns false where the last report is cut short.
    private bool ScanJson()
    {
        Device? device = null;
        foreach (var line in input.Lines())
        {
            foreach (var (key, value) in LooseJson.Members(line.Text))
            {
                if (key == "sysstat") runStarts = true;
                else if (key == "disk") StartReport();
                else if (key == "disk_device") device = DeviceCalled(value, line);
                else if (device is not null) Set(device, key, value, line);
            }
        }
        return input.Text.AsSpan().TrimEnd() is [.., '}' or ']'];
    }

    private bool ScanText()
    {
        string[] columns = [], wrapped = [];
        bool nameLast = false;
        int previous = 0;
        foreach (var line in input.Lines())
        {
            string[] words = [.. wrapped, .. line.Words()];
            bool adjacent = line.Number == previous + 1;
            (previous, wrapped) = (line.Number, []);
            if (words is ["Linux", ..]) (runStarts, columns) = (true, []);
            else if (words.Length > 2 && words.Any(word => Wanted.Contains(Column(word))) && !words.Any(IsFigure))
            {
                nameLast = Column(words[^1]).TrimEnd(':') == "device";
                columns = StartTable(nameLast ? words[..^1] : words[1..]);
            }
            else if (words[0].EndsWith(':')) columns = [];
            else if (columns.Length == 0) continue;
            else if (words.Length == columns.Length + 1)
                AddRow(line, columns, nameLast ? words[^1] : words[0], nameLast ? words[..^1] : words[1..]);
            // Old versions give a long name a line of its own.
            else if (words.Length == 1 && adjacent && char.IsAsciiLetter(words[0][0])) wrapped = words;
            else if (words.Count(IsFigure) > (adjacent ? 0 : words.Length / 2))
            {
                if (input.Lines().Last() == line) return false;
                throw input.Error(line.Number, Invariant($"The row has {words.Length - 1} figures, and its heading has {columns.Length}."));
            }
        }
        return wrapped.Length == 0;
    }

    private string[] StartTable(string[] headings)
    {
        string[] columns = [.. headings.Select(Column)];
        if (runStarts || reports[^1].FirstColumns.Contains(columns[0])) StartReport();
        reports[^1].FirstColumns.Add(columns[0]);
        return columns;
    }

    private void StartReport()
    {
        reports.Add(new(runStarts));
        runStarts = false;
    }

    private void AddRow(InputLine line, string[] columns, string name, string[] figures)
    {
        var device = DeviceCalled(name, line);
        for (int i = 0; i < columns.Length; i++) Set(device, columns[i], figures[i], line);
    }

    private Device DeviceCalled(string name, InputLine line)
    {
        if (reports.Count == 0 || string.IsNullOrWhiteSpace(name))
            throw input.Error(line.Number, "This device has no name, or is in no report.");
        var devices = reports[^1].Devices;
        return devices.TryGetValue(name, out var known) ? known : devices[name] = new(name, line.Number);
    }

    private void Set(Device device, string column, string text, InputLine line)
    {
        if (!Wanted.Contains(column)) return;
        if (NumberParser.Ungrouped(text.TrimEnd('%')) is not (>= 0 and double value))
            throw input.Error(line.Number, $"{InputFormatException.Quote(text)} is not a number, 0 or more.", $"column '{column}'");
        if (!device.Figures.TryAdd(column, value))
            throw input.Error(line.Number, $"The device {InputFormatException.Quote(device.Name)} is listed twice in one report.");
    }

    private IostatLog Finish(bool whole)
    {
        // Where a report is split over several tables, the cut may fall between two of them.
        whole &= reports is not [_, .., var last] || last.FirstColumns.Count >= reports[^2].FirstColumns.Count;
        if (!whole && reports.Count > 0) reports.RemoveAt(reports.Count - 1);
        if (reports.TrueForAll(report => report.Devices.Count == 0))
            throw input.Error(1, "There is no whole report on devices here. Record them with 'iostat -x 1' while the job runs.");
        return new(
            [.. reports.Select(report => new IostatReport(report.IsFirst, [.. report.Devices.Values.Select(Load)]))],
            whole ? [] : ["The last report is cut short, and was left out."]);
    }

    private DeviceLoad Load(Device device)
    {
        double? Figure(string column) => device.Figures.TryGetValue(column, out double value) ? value : null;
        double? requests = Figure("r/s") + Figure("w/s") + (Figure("d/s") ?? 0) ?? Figure("tps");
        // svctm is %util over the request rate, and both have two decimals, so the larger is the more precise.
        double? busy = Figure("svctm") is double service && !(Figure("util") >= service) && requests > 0
            ? requests * service / 1e3
            : Figure("util") / 100;
        return (requests, busy) is (double rate, double share)
            ? new(device.Name, rate, Math.Min(share, 1))
            : throw input.Error(
                device.Line, $"The device {InputFormatException.Quote(device.Name)} has no request rate or no %util. Run iostat with -x.");
    }

    private sealed record Report(bool IsFirst)
    {
        public HashSet<string> FirstColumns { get; } = [];

        public OrderedDictionary<string, Device> Devices { get; } = [];
    }

    private sealed record Device(string Name, int Line)
    {
        public Dictionary<string, double> Figures { get; } = [];
    }
}
