namespace PerfModels.Mva;

// What can be asked of a network besides its solution. The work is in Questions/.
public sealed partial class QueueingNetwork
{
    /// <summary>The exact throughput and response time of the one closed class with 1, 2, … jobs, for the price of one solution.</summary>
    /// <param name="options">The limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>Open classes may run beside it. <see cref="Sweep"/> gives whole solutions, and takes several closed classes.</remarks>
    public PopulationCurve Curve(MvaOptions? options = null, CancellationToken cancellationToken = default) =>
        new(this, SolverContext.Fresh(options, cancellationToken));

    /// <summary>The same curve into the caller's memory. Once the workspace is warm it allocates nothing.</summary>
    /// <param name="throughputs">Receives the jobs a second with n jobs at index n − 1. Its length sets the largest population.</param>
    /// <param name="responseTimes">Receives the seconds of response, likewise.</param>
    /// <param name="workspace">Scratch memory; reuse it, on one thread at a time.</param>
    /// <param name="options">The limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Curve(
        Span<double> throughputs, Span<double> responseTimes, MvaWorkspace workspace, MvaOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(workspace);
        Require.Length(responseTimes, throughputs.Length, "one per throughput");
        PopulationCurve.Fill(this, throughputs, responseTimes, new(options ?? MvaOptions.Default, workspace, cancellationToken));
    }

    /// <summary>The exact chance of each number of jobs, of all classes together, at one station. It costs about one convolution.</summary>
    /// <param name="station">The station's name.</param>
    /// <param name="maxJobs">The longest queue to report. Null goes on until the chance of a longer one is below 1e-12.</param>
    /// <param name="options">The limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public QueueLengthDistribution Distribution(
        string station, int? maxJobs = null, MvaOptions? options = null, CancellationToken cancellationToken = default) =>
        new(this, StationNames.IndexOf(station), maxJobs, SolverContext.Fresh(options, cancellationToken));

    /// <summary>
    /// Limits that certainly enclose each class's exact throughput and response time. O(classes · stations), for any population.
    /// </summary>
    /// <param name="kind">Which bounds.</param>
    public NetworkBounds Bounds(BoundKind kind = BoundKind.BalancedJob) => new(this, Require.Defined(kind));

    /// <summary>Solves the network once for each value of a <see cref="WhatIf"/>.</summary>
    /// <param name="whatIf">What to vary, and its values.</param>
    /// <param name="options">The method and limits of each solution.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>A value at which the network saturates gives a point that says so, and no exception.</remarks>
    public NetworkSweep Sweep(
        WhatIf whatIf, MvaOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(whatIf);
        return new(this, whatIf, SolverContext.Fresh(options, cancellationToken), progress);
    }

    /// <summary>The largest population, or arrival rate, at which a class's mean response time still meets a goal.</summary>
    /// <param name="jobClass">The class whose load grows; the others stay as they are.</param>
    /// <param name="responseTime">The goal, in seconds.</param>
    /// <param name="options">The method and limits of each solution.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>It takes up to about 50 solutions. It assumes that the response time rises with the class's own load.</remarks>
    public CapacityAnswer LargestLoad(
        string jobClass, double responseTime, MvaOptions? options = null, CancellationToken cancellationToken = default) =>
        new CapacitySearch(this, jobClass, responseTime, SolverContext.Fresh(options, cancellationToken)).LargestLoad();

    /// <summary>The fewest servers at a station with which a class's mean response time meets a goal.</summary>
    /// <param name="station">A queue or a multi-server station. The network may be saturated with the servers that it has now.</param>
    /// <param name="jobClass">The class that has the goal.</param>
    /// <param name="responseTime">The goal, in seconds.</param>
    /// <param name="options">The method and limits of each solution.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>
    /// More servers can hurt one class by letting other closed jobs through to its own bottleneck. Where such jobs exist, the first 256
    /// stable counts are tried in turn; otherwise, and beyond them, it is a bisection.
    /// </remarks>
    public CapacityAnswer FewestServers(
        string station, string jobClass, double responseTime, MvaOptions? options = null, CancellationToken cancellationToken = default) =>
        new CapacitySearch(this, jobClass, responseTime, SolverContext.Fresh(options, cancellationToken))
            .FewestServers(StationNames.IndexOf(station));

    /// <summary>
    /// The derivative of every class's throughput and response time with respect to every demand, without finite differences.
    /// </summary>
    /// <param name="options">The method and limits of each solution. It takes one solution per class, and one more.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public NetworkSensitivity Sensitivity(MvaOptions? options = null, CancellationToken cancellationToken = default) =>
        new(this, SolverContext.Fresh(options, cancellationToken));

    /// <summary>A network in which one load-dependent station stands exactly for several (Chandy, Herzog and Woo, 1975).</summary>
    /// <param name="name">The name of the flow-equivalent station, which takes the place of the first that it replaces.</param>
    /// <param name="stations">
    /// The stations to replace. The classes that visit them must be closed, with demands there in proportion.
    /// </param>
    /// <param name="maxJobs">
    /// The most jobs of those classes that the new network will be solved with; more are refused. Null means their present number.
    /// </param>
    /// <param name="options">The limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public QueueingNetwork Aggregate(
        string name, IEnumerable<string> stations, int? maxJobs = null, MvaOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FlowEquivalent.Replace(this, name, Require.Items(stations), maxJobs, options, cancellationToken);
}
