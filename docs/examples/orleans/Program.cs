// Places interfering jobs on four Orleans silos on this machine, stops one silo, and spreads a sweep over the rest.
// Usage: dotnet run -c Release --project docs/examples/orleans
using OrleansPlacement;
using static System.FormattableString;

await using var silos = await LocalSilos.Start(count: 4);
SiloAddress[] addresses = silos.Addresses;
string[] keys = [.. Enumerable.Range(0, 8).Select(i => Invariant($"{(i % 2 == 0 ? "scan" : "lookup")}/{i}"))];

await Show("Placed at random", key => silos.Grains().GetGrain<IRandomJobGrain>(key).Run());
await Show("Placed by interference", key => silos.Grains().GetGrain<IJobGrain>(key).Run());
await silos.Stop(addresses[1]);
await Show("After silo 1 stopped", key => silos.Grains().GetGrain<IJobGrain>(key).Run());

Evaluation[] sweep = await Sweep.Run(silos.Grains(), Sweep.Designs);
Console.WriteLine(Invariant($"Swept {sweep.Length} designs, whose slowdowns reach {sweep.Max(one => one.Slowdown):F1}"));
foreach (var (silo, count) in sweep.CountBy(one => Array.IndexOf(addresses, one.Silo)).OrderBy(share => share.Key))
    Console.WriteLine(Invariant($"  silo {silo}: {count} designs"));

async Task Show(string title, Func<string, Task<SiloAddress>> run)
{
    Dictionary<string, SiloAddress> places = [];
    foreach (string key in keys) places[key] = await run(key);
    Console.WriteLine(Invariant($"{title}: predicted mean slowdown {Profiles.MeanSlowdown(places):F2}"));
    foreach (var silo in places.GroupBy(job => Array.IndexOf(addresses, job.Value), job => job.Key).OrderBy(silo => silo.Key))
        Console.WriteLine(Invariant($"  silo {silo.Key}: {string.Join(", ", silo)}"));
}
