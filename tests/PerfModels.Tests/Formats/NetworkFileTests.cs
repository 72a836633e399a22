using PerfModels.Formats;
using PerfModels.Mva;

namespace PerfModels.Tests.Formats;

public class NetworkFileTests
{
    private static readonly string Saved = File.ReadAllText(Repository.PathOf("tests/PerfModels.Tests/Fixtures/saved/network-v1.json"));
    private static readonly string Routed =
        File.ReadAllText(Repository.PathOf("tests/PerfModels.Tests/Fixtures/saved/routed-network-v1.json"));

    [Fact]
    public void Version1Opens()
    {
        var network = NetworkFile.Parse(Saved);
        Assert.Equal([JobClass.Closed("users", 2.5, 1), JobClass.Open("feed", 0.5)], network.Classes);
        Assert.Equal(
            ["cpu (4 servers)", "disk (queue)", "bus (load-dependent)", "link (delay)"],
            network.Stations.Select(station => station.ToString()));
        Assert.Equal(
            [0.2, 0.1, 0.03, 0, 0.1, 0.1, 0.3, 0.4, 1, 1.8],
            [.. network.Stations.SelectMany(station => station.Demands), .. network.Stations[2].Rates]);
    }

    [Fact]
    public void RoutedVersion1OpensAndRoundTrips()
    {
        var network = RoutedNetworkFile.Parse(Routed);
        Expect.Close(0.4, network.Solve().Station("cpu").Utilization);
        var copy = RoutedNetworkFile.Parse(RoutedNetworkFile.Format(network));
        Assert.Equal<Route>(network.Routes, copy.Routes);
        Assert.Equal("cpu", copy.ReferenceStation);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("\"thinkTime\"", "\"think\"", "think")]
    [InlineData("\"arrivalRate\": 0.5", "\"arrivalRate\": 0.5, \"population\": 1", "'feed' needs either")]
    [InlineData("\"queue\"", "\"fifo\"", "'disk' of kind 'fifo'")]
    [InlineData("[3, 0]", "[3, -1]", "visits[1] of station 'disk' is -1")]
    public void FaultsAreNamed(string good, string bad, string naming) =>
        Expect.Refused<InputFormatException>(() => NetworkFile.Parse(Saved.Replace(good, bad, StringComparison.Ordinal)), naming);

    [Theory]
    [InlineData("[3, 0]", "[3, -1]")]
    [InlineData("\"queue\"", "\"fifo\"")]
    [InlineData("\"arrivalRate\": 0.5", "\"arrivalRate\": -1")]
    [InlineData("\"delay\"", "/* a, [b] */ \"delay\", \"lastRateHolds\": true")]
    public void AFaultOfTheModelIsOnItsOwnLine(string good, string bad) =>
        Expect.Refused<InputFormatException>(
            () => NetworkFile.Parse(Saved.Replace(good, bad, StringComparison.Ordinal)),
            $"line {Saved.AsSpan(0, Saved.IndexOf(good, StringComparison.Ordinal)).Count('\n') + 1}:");

    [Fact]
    public void AFlowEquivalentStationKeepsItsLimit()
    {
        var reduced = new QueueingNetwork([JobClass.Closed("c", 3)], [Station.Queue("a", [1])]).Aggregate("one", ["a"]);
        Assert.False(NetworkFile.Parse(NetworkFile.Format(reduced)).Stations[0].LastRateHolds);
        Assert.True(NetworkFile.Parse(Saved).Stations[2].LastRateHolds);
    }

    [Fact]
    public void AWholeNumberMayHaveADecimalPoint()
    {
        string With(string servers) => Saved.Replace("\"servers\": 4", $"\"servers\": {servers}", StringComparison.Ordinal);
        Assert.Equal(4, NetworkFile.Parse(With("4.0")).Stations[0].Servers);
        Expect.Refused<InputFormatException>(() => NetworkFile.Parse(With("4.5")), "line 9", "servers", "whole number");
    }

    [Fact]
    public void WritingReplacesAFileWholeAndLeavesNoDraft()
    {
        var folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "network.json");
        File.WriteAllText(path, new string('x', 10_000));
        NetworkFile.Write(path, NetworkFile.Parse(Saved));
        Assert.Equal(NetworkFile.Parse(Saved).ToString(), NetworkFile.Read(Assert.Single(Directory.GetFiles(folder.FullName))).ToString());
        folder.Delete(recursive: true);
    }

    [Fact]
    public void AnyWayOfSavingReadsAlikeAndNoMutantCrashes()
    {
        SavedVariants.Check(Saved, stream => NetworkFile.Read(stream));
        Mutation.Check(Saved, stream => NetworkFile.Read(stream));
        Mutation.Check(Routed, stream => RoutedNetworkFile.Read(stream));
    }
}
