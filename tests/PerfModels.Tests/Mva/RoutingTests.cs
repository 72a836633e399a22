using PerfModels.Mva;

namespace PerfModels.Tests.Mva;

public class RoutingTests
{
    private static readonly Station[] Stations =
        [Station.Queue("cpu", [0.01]), Station.Queue("disk", [0.03]), Station.Queue("log", [0.02])];

    [Fact]
    public void AMatrixGivesTheCentralServersVisits()
    {
        var routes = Route.FromMatrix(["cpu", "disk", "log"], new[,] { { 0.1, 0.7, 0.2 }, { 1, 0, 0 }, { 1, 0, 0 } });
        var network = new RoutedNetwork([JobClass.Closed("c", 4, thinkTime: 2)], Stations, routes, referenceStation: "log");
        Expect.Close([5, 3.5, 1], [.. network.Chains.Stations.Select(station => station.Visits[0])]);
        Expect.Close(2, network.Chains.Classes[0].ThinkTime);
    }

    [Fact]
    public void AnOpenNetworkWithFeedbackIsJacksons()
    {
        Route[] routes = [Route.Enter("cpu"), Route.Between("cpu", "disk", 0.75), Route.Between("cpu", "log", 0.25),
            Route.Between("disk", "cpu"), Route.Leave("log")];
        var solution = new RoutedNetwork([JobClass.Open("a", 10)], Stations, routes).Solve();
        Expect.Close([40, 30, 10], [.. solution.Stations.Select(station => station.Throughput)]);
        Expect.Close([0.4 / 0.6, 0.9 / 0.1, 0.2 / 0.8], [.. solution.Stations.Select(station => station.QueueLength)]);
    }

    [Fact]
    public void OpenJobsMaySwitchClassBesideClosedOnes()
    {
        // 'new' arrives at 2 and half of it returns once as 'retry', which also arrives at 1.
        var solution = new RoutedNetwork(
            [JobClass.Open("new", 2), JobClass.Open("retry", 1), JobClass.Closed("batch", 1)],
            [Station.Queue("s", [0.1, 0.2, 1])],
            [Route.Enter("s"), Route.Between("s", "s", 0.5, "new", "retry"), Route.Leave("s", 0.5, "new"), Route.Leave("s", 1, "retry"),
                Route.Between("s", "s", 1, "batch")])
            .Solve();
        Expect.Close([2, 2, 0.4], [.. solution.Station("s").Classes.Select(part => part.Throughput)]);
        Expect.Close([0.2 * 2 / 0.4, 0.4 * 2 / 0.4, 1], [.. solution.Station("s").Classes.Select(part => part.QueueLength)]);
        Assert.Equal("new+retry", solution.Chains.Classes[0].Name);
    }

    [Fact]
    public void BadRoutingIsNamed()
    {
        void Refused(JobClass jobClass, Route[] routes, params string[] naming) =>
            Expect.Refused<ArgumentException>(() => new RoutedNetwork([jobClass], Stations, routes), naming);

        var (closed, open) = (JobClass.Closed("c", 1), JobClass.Open("o", 1));
        Route[] loop = [Route.Between("cpu", "disk"), Route.Between("disk", "cpu")];
        Refused(closed, [Route.Between("cpu", "disk", 0.9), loop[1]], "class 'c' at station 'cpu' sum to 0.9");
        Refused(closed, [loop[0]], "station 'disk' sum to 0");
        Refused(closed, loop, "'log' cannot be reached");
        Refused(closed, [.. loop, Route.Between("log", "cpu")], "station 'log'", "cannot be reached");
        Refused(closed, [loop[0], Route.Between("disk", "log"), Route.Between("log", "disk")], "never get back");
        Refused(closed, [.. loop, Route.Enter("cpu")], "open class");
        Refused(closed, [Route.Between("cpu", "dsk")], "no station 'dsk'", "'disk'");
        Refused(open, loop, "from outside sum to 0", "Route.Enter");
        Refused(open, [Route.Enter("cpu"), .. loop], "never get back to outside");
        Refused(open, [Route.Enter("cpu"), Route.Between("cpu", "cpu", 0.5)], "sum to 0.5", "Route.Leave");
    }
}
