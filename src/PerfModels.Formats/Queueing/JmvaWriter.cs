using System.Xml;
using System.Xml.Linq;
using PerfModels.Mva;

namespace PerfModels.Formats;

internal static class JmvaWriter
{
    // JMVA wants a load-dependent service time for every population.
    private const int MostServiceTimes = 100_000;

    private static readonly XNamespace Instance = "http://www.w3.org/2001/XMLSchema-instance";

    public static string Write(JmvaModel model)
    {
        var network = model.Network;
        IEnumerable<XElement> Kept(Func<string, bool> wanted) =>
            model.KeptElements.Where(element => wanted(element.Name.ToUpperInvariant())).Select(element => XElement.Parse(element.Xml));

        foreach (var jobClass in network.Classes) RequireXmlText(jobClass.Name, "The class name");
        foreach (var station in network.Stations) RequireXmlText(station.Name, "The station name");
        RequireXmlText(model.Description ?? "", "The description");

        Station[] stations = [.. network.Stations, .. ThinkStation(network)];
        var root = new XElement(
            "model",
            new XAttribute(XNamespace.Xmlns + "xsi", Instance),
            new XAttribute(Instance + "noNamespaceSchemaLocation", "JMTmodel.xsd"),
            model.Description is null ? null : new XElement("description", new XCData(model.Description)),
            new XElement(
                "parameters",
                new XElement("classes", new XAttribute("number", network.Classes.Length), network.Classes.Select(ClassElement)),
                new XElement(
                    "stations", new XAttribute("number", stations.Length), stations.Select(station => StationElement(station, network))),
                Kept(name => name == "REFERENCESTATION")),
            Kept(name => name is not ("REFERENCESTATION" or "SOLUTIONS")),
            model.WhatIf is null ? null : WhatIfElement(model.WhatIf, network),
            Kept(name => name == "SOLUTIONS"));
        return $"{new XDeclaration("1.0", "UTF-8", "no")}\n{root.ToString().Replace("\r\n", "\n", StringComparison.Ordinal)}\n";
    }

    private static void RequireXmlText(string text, string what)
    {
        try
        {
            XmlConvert.VerifyXmlChars(text);
        }
        catch (XmlException fault)
        {
            throw new ArgumentException($"{what} {InputFormatException.Quote(text)} has a character that XML cannot hold.", fault);
        }
    }

    private static IEnumerable<Station> ThinkStation(QueueingNetwork network)
    {
        if (network.Stations.Any(station => station.Name == Jmva.ThinkStation))
            throw new ArgumentException(
                $"The station name '{Jmva.ThinkStation}' is kept for think times in JMVA files. Rename the station.");
        return network.Classes.Any(c => c.ThinkTime > 0)
            ? [Station.Delay(Jmva.ThinkStation, [.. network.Classes.Select(c => c.ThinkTime)])]
            : [];
    }

    private static XElement ClassElement(JobClass jobClass) =>
        jobClass.IsOpen ? new("openclass", new XAttribute("name", jobClass.Name), new XAttribute("rate", jobClass.ArrivalRate))
        : double.IsInteger(jobClass.Population) && jobClass.Population <= int.MaxValue
            ? new("closedclass", new XAttribute("name", jobClass.Name), new XAttribute("population", (int)jobClass.Population))
            : throw new ArgumentException(
                Invariant($"Class '{jobClass.Name}' has {jobClass.Population} jobs, and JMVA takes only a whole number below 2^31."));

    private static XElement StationElement(Station station, QueueingNetwork network)
    {
        IEnumerable<XElement> PerClass(string name, IEnumerable<object> values) =>
            network.Classes.Zip(values, (jobClass, value) => new XElement(name, new XAttribute("customerclass", jobClass.Name), value));

        int levels = (int)Math.Max(station.Rates.Length, Math.Min(network.Classes.Sum(jobClass => jobClass.Population), MostServiceTimes));
        string ByLoad(double time) =>
            List(Enumerable.Range(0, levels).Select(n => time / station.Rates[Math.Min(n, station.Rates.Length - 1)]));
        return new(
            station.Kind switch { StationKind.Delay => "delaystation", StationKind.LoadDependent => "ldstation", _ => "listation" },
            new XAttribute("name", station.Name),
            station.Kind == StationKind.Delay ? null : new XAttribute("servers", station.Servers),
            new XElement(
                "servicetimes",
                station.Kind == StationKind.LoadDependent
                    ? PerClass("servicetimes", station.ServiceTimes.Select(ByLoad))
                    : PerClass("servicetime", station.ServiceTimes.Cast<object>())),
            new XElement("visits", PerClass("visit", station.Visits.Cast<object>())));
    }

    private static XElement WhatIfElement(WhatIf whatIf, QueueingNetwork network)
    {
        string type = whatIf.Kind switch
        {
            WhatIfKind.Population => "Customer Numbers",
            WhatIfKind.ArrivalRate => "Arrival Rates",
            WhatIfKind.Mix => "Population Mix",
            WhatIfKind.Demand => "Service Demands",
            _ => throw new ArgumentException($"JMVA has no what-if for '{whatIf}'."),
        };

        // The file holds service times at the first rate, so a demand there is divided by it too.
        var varied = network.Stations.FirstOrDefault(station => station.Name == whatIf.StationName && whatIf.ClassName is not null);
        double firstRate = varied is { Kind: StationKind.LoadDependent } ? varied.Rates[0] : 1;
        return new(
            "whatIf",
            whatIf.ClassName is null ? null : new XAttribute("className", whatIf.ClassName),
            whatIf.StationName is null ? null : new XAttribute("stationName", whatIf.StationName),
            new XAttribute("type", type),
            new XAttribute("values", List(whatIf.Values.Select(value => value / firstRate))));
    }

    private static string List(IEnumerable<double> values) => string.Join(';', values.Select(XmlConvert.ToString));
}
