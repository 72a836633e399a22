#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj
// Plans the capacity of a small service, or solves a JMVA file: dotnet run queueing.cs -- MODEL.jmva
using System.Globalization;
using PerfModels.Formats;
using PerfModels.Mva;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is [string path, ..])
{
    try
    {
        if (args.Length > 1) throw new ArgumentException("Give one JMVA file, or no arguments.");
        var model = Jmva.Read(path);
        Console.WriteLine(model.WhatIf is null ? model.Network.Solve() : model.Network.Sweep(model.WhatIf));
        return 0;
    }
    catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException or OverflowException
        or IOException or UnauthorizedAccessException)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
}

var network = new QueueingNetwork(
    [JobClass.Closed("users", population: 200, thinkTime: 4), JobClass.Open("api", arrivalRate: 20)],
    [Station.MultiServer("cpu", servers: 8, [0.12, 0.05]), Station.Queue("disk", [0.004, 0.002], visits: [3, 2])]);

Console.WriteLine($"{network.Solve()}\n");
Console.WriteLine($"{network.Sweep(WhatIf.Population("users", [100, 200, 300, 400]))}\n");
Console.WriteLine($"Users within 0.5 s: {network.LargestLoad("users", responseTime: 0.5).Value}");
Console.WriteLine($"Cores for the API within 0.07 s: {network.FewestServers("cpu", "api", responseTime: 0.07).Value}\n");
Console.WriteLine(network.Sensitivity());
return 0;
