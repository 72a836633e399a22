using System.Xml.Linq;
using PerfModels.Mva;
using static PerfModels.Formats.XmlInput;

namespace PerfModels.Formats;

internal sealed class JmvaReader(InputText input)
{
    private const double SameRate = 1e-6;

    private readonly XmlInput xml = new(input);
    private readonly NumberParser numbers = new(input, pointByDefault: true);

    public JmvaModel Read()
    {
        var root = xml.Root;
        if (!Is(root, "model"))
        {
            bool isSimulation = Is(root, "archive") || Is(root, "sim");
            throw xml.Error(
                root,
                isSimulation
                    ? "This is a JSIM simulation model. In JSIMgraph, export it to JMVA first."
                    : "A JMVA file starts with <model>.");
        }

        var parameters = xml.Child(root, "parameters");
        ObserveNumbers(parameters);
        var network = ReadNetwork(parameters);
        var whatIfElement = xml.ChildOrNull(root, "whatIf");
        var whatIf = whatIfElement is null ? null : xml.Build(whatIfElement, () => ReadWhatIf(whatIfElement));
        var others = root.Elements().Where(element => !Is(element, "description") && element != parameters && element != whatIfElement)
            .Concat(Children(parameters, "ReferenceStation"));
        return xml.Build(whatIfElement ?? root, () => new JmvaModel(network, whatIf, xml.ChildOrNull(root, "description")?.Value)
        {
            StoredResults = [.. Children(root, "solutions").SelectMany(ReadResults)],
            KeptElements = [.. others.Select(element => (element.Name.LocalName, element.ToString(SaveOptions.DisableFormatting)))],
        });
    }

    private void ObserveNumbers(XElement parameters)
    {
        foreach (var element in parameters.Descendants().Where(element => !element.HasElements))
        {
            foreach (string part in (AttributeOrNull(element, "rate") ?? element.Value).Split(';')) numbers.Observe(part);
        }
    }

    private QueueingNetwork ReadNetwork(XElement parameters)
    {
        if (parameters.Elements().FirstOrDefault(e => !Is(e, "classes") && !Is(e, "stations") && !Is(e, "ReferenceStation")) is { } unknown)
            throw xml.Error(unknown, "This is no part of a JMVA model that can be solved here.");
        JobClass[] classes = [.. Counted(xml.Child(parameters, "classes")).Select(element => xml.Build(element, () => ReadClass(element)))];
        var names = xml.Build(parameters, () => new NameIndex(classes.Select(jobClass => jobClass.Name), "class", "classes"));
        List<Station> stations =
            [.. Counted(xml.Child(parameters, "stations")).Select(element => xml.Build(element, () => ReadStation(element, names)))];

        var thinking = stations.Find(station => station is { Name: Jmva.ThinkStation, Kind: StationKind.Delay }
            && classes.Zip(station.Demands).All(pair => !pair.First.IsOpen || pair.Second == 0));
        if (thinking is not null && stations.Count > 1)
        {
            stations.Remove(thinking);
            classes = [.. classes.Zip(thinking.Demands, (c, time) => c.IsOpen ? c : JobClass.Closed(c.Name, c.Population, time))];
        }
        return xml.Build(parameters, () => new QueueingNetwork(classes, stations));
    }

    private XElement[] Counted(XElement list)
    {
        XElement[] items = [.. list.Elements()];
        return AttributeOrNull(list, "number") is string declared && Number(list, declared) != items.Length
            ? throw xml.Error(list, Invariant($"It says number={InputFormatException.Quote(declared)}, but holds {items.Length}."))
            : items;
    }

    private JobClass ReadClass(XElement element) =>
        Is(element, "closedclass") ? JobClass.Closed(xml.Attribute(element, "name"), Number(element, xml.Attribute(element, "population")))
        : Is(element, "openclass") ? JobClass.Open(xml.Attribute(element, "name"), Number(element, xml.Attribute(element, "rate")))
        : throw xml.Error(element, "A class must be a <closedclass> or an <openclass>.");

    private Station ReadStation(XElement element, NameIndex classes)
    {
        if (!Is(element, "delaystation") && !Is(element, "listation") && !Is(element, "ldstation"))
            throw xml.Error(
                element,
                "A station must be a <listation>, an <ldstation> or a <delaystation>. A priority queue has no product form.");
        string name = xml.Attribute(element, "name");
        double[][] times = [.. PerClass(xml.Child(element, "servicetimes"), classes).Select(entry => Numbers(entry, entry.Value))];
        double[] visits = [.. PerClass(xml.Child(element, "visits"), classes).Select(entry => Number(entry, entry.Value))];
        int servers = AttributeOrNull(element, "servers") is string count ? Whole(element, count) : 1;
        double[] alone = [.. times.Select(list => list[0])];

        bool varies = times.Any(list => list.AsSpan().ContainsAnyExcept(list[0]));
        if (varies && (!Is(element, "ldstation") || servers != 1))
            throw xml.Error(element, "Service times may depend on the load only at an <ldstation> with one server.");
        if (Is(element, "delaystation")) return Station.Delay(name, alone, visits);
        if (servers != 1) return Station.MultiServer(name, servers, alone, visits);
        return Is(element, "ldstation")
            ? Station.LoadDependent(name, Rates(element, times, visits, classes), alone, visits)
            : Station.Queue(name, alone, visits);
    }

    // JMVA lists each class's service time with 1, 2, … jobs present. Product form needs them all to scale alike.
    private double[] Rates(XElement element, double[][] times, double[] visits, NameIndex classes)
    {
        int[] served = [.. Enumerable.Range(0, times.Length).Where(r => visits[r] > 0 && times[r].AsSpan().ContainsAnyExcept(0))];
        if (served.Length == 0) return [1];
        foreach (int r in served) Require.AllPositive(times[r], $"class '{classes.Names[r]}'", "servicetimes");
        int longest = served.MaxBy(r => times[r].Length);
        double[] rates = [.. times[longest].Select(time => times[longest][0] / time)];
        foreach (int r in served)
        {
            // Past the end of a shorter list its last time holds.
            double Relative(int level) => times[r][Math.Min(level, times[r].Length - 1)] / times[r][0];
            if (rates.Index().All(rate => Math.Abs(Relative(rate.Index) * rate.Item - 1) <= SameRate)) continue;
            throw xml.Error(
                element,
                $"The service times of '{classes.Names[r]}' and '{classes.Names[longest]}' do not change with the load "
                + "in proportion, so there is no product form.");
        }
        return rates;
    }

    private XElement[] PerClass(XElement list, NameIndex classes)
    {
        var entries = new XElement?[classes.Count];
        foreach (var entry in list.Elements())
        {
            int r = xml.Build(entry, () => classes.IndexOf(xml.Attribute(entry, "customerclass")));
            entries[r] = entries[r] is null ? entry : throw xml.Error(entry, $"Class '{classes.Names[r]}' has two entries.");
        }
        return [.. entries.Select((entry, r) => entry ?? throw xml.Error(list, $"Class '{classes.Names[r]}' has no entry."))];
    }

    private WhatIf ReadWhatIf(XElement element)
    {
        string type = xml.Attribute(element, "type");
        string? jobClass = AttributeOrNull(element, "className");
        double[] values = Numbers(element, xml.Attribute(element, "values"));
        return type.Trim().ToUpperInvariant() switch
        {
            "CUSTOMER NUMBERS" =>
                jobClass is null ? WhatIf.ScalePopulations(values) : WhatIf.Population(jobClass, values.Select(WithoutRoundingError)),
            "ARRIVAL RATES" => jobClass is null ? WhatIf.ScaleArrivalRates(values) : WhatIf.ArrivalRate(jobClass, values),
            "POPULATION MIX" => WhatIf.Mix(xml.Attribute(element, "className"), values),
            "SERVICE DEMANDS" when jobClass is null => WhatIf.ScaleDemands(xml.Attribute(element, "stationName"), values),
            "SERVICE DEMANDS" => WhatIf.Demand(xml.Attribute(element, "stationName"), jobClass, values),
            _ => throw xml.Error(
                element,
                $"The type {InputFormatException.Quote(type)} is not "
                + "'Customer Numbers', 'Arrival Rates', 'Population Mix' or 'Service Demands'."),
        };

        // JMVA computes its steps in floating point, and itself rounds within this margin.
        static double WithoutRoundingError(double jobs) => Math.Abs(jobs - Math.Round(jobs)) <= 1e-8 ? Math.Round(jobs) : jobs;
    }

    // JMVA writes NaN for a measure that it could not compute; that is the absence of a result.
    private IEnumerable<JmvaResult> ReadResults(XElement solutions)
    {
        int iteration = AttributeOrNull(solutions, "iteration") is string text ? Whole(solutions, text) : 0;
        return
            from run in Children(solutions, "algorithm").Prepend(solutions)
            from station in Children(run, "stationresults")
            from jobClass in Children(station, "classresults")
            from measure in Children(jobClass, "measure")
            let value = AttributeOrNull(measure, "meanValue")
            where value is not (null or "NaN" or "Infinity")
            select new JmvaResult(
                iteration, run == solutions ? null : AttributeOrNull(run, "name"), xml.Attribute(station, "station"),
                xml.Attribute(jobClass, "customerclass"), xml.Attribute(measure, "measureType"), Number(measure, value));
    }

    private double Number(XElement element, string text) => numbers.Parse(text, xml.LineOf(element), FieldOf(element));

    private double[] Numbers(XElement element, string list) =>
        [.. list.Trim().TrimEnd(';').Split(';').Select(part => Number(element, part))];

    private int Whole(XElement element, string text) =>
        Number(element, text) is >= 0 and <= int.MaxValue and var number && double.IsInteger(number)
            ? (int)number
            : throw xml.Error(element, $"{InputFormatException.Quote(text)} is not a whole number, 0 or more.");
}
