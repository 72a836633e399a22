namespace PerfModels.ForkJoin;

/// <summary>Classes of multithreaded jobs on a set of multicore and GPU machines. Immutable and thread-safe.</summary>
/// <remarks>
/// The language of Cerotti, Gribaudo, Iacono and Piazzolla, "Modeling and analysis of performances for concurrent multithread
/// applications on multicore and GPU systems", Table I. It prints as its <see cref="Network"/>.
/// </remarks>
public sealed class ForkJoinModel : TabularResult
{
    private const int MostParallelQueues = 1 << 16;

    /// <summary>Checks the model and translates it.</summary>
    /// <param name="nodes">At least one node, with distinct names.</param>
    /// <param name="classes">At least one class, with distinct names.</param>
    /// <exception cref="ArgumentException">
    /// A step needs a part that its node lacks, a flow leads nowhere, or open classes overload a resource. The message names it.
    /// </exception>
    public ForkJoinModel(IEnumerable<ComputeNode> nodes, IEnumerable<TaskClass> classes)
    {
        Nodes = Require.Items(nodes);
        Classes = Require.Items(classes);
        long queues = Nodes.Sum(node => (long)node.ParallelQueues);
        if (queues > MostParallelQueues)
            throw Require.OutOfRange("The number of parallel queues", "all nodes", queues, Invariant($"at most {MostParallelQueues}"));
        NodeNames = new(Nodes.Select(node => node.Name), "node", nameof(nodes));
        ClassNames = new(Classes.Select(owner => owner.Name), "class", nameof(classes));
        Network = new(Nodes, NodeNames, Classes);
        ResourceNames = new(Network.Resources.Select(resource => resource.Name), "resource", nameof(nodes));
    }

    /// <summary>The machines.</summary>
    public ImmutableArray<ComputeNode> Nodes { get; }

    /// <summary>The classes of jobs.</summary>
    public ImmutableArray<TaskClass> Classes { get; }

    /// <summary>The queueing network that the model translates to.</summary>
    public ForkJoinNetwork Network { get; }

    internal NameIndex NodeNames { get; }

    internal NameIndex ClassNames { get; }

    internal NameIndex ResourceNames { get; }

    /// <summary>A copy in which a closed class has another number of jobs.</summary>
    /// <param name="jobClass">The class.</param>
    /// <param name="population">N, 0 or more.</param>
    public ForkJoinModel WithPopulation(string jobClass, int population) =>
        WithClass(jobClass, owner => owner.WithPopulation(population));

    /// <summary>A copy in which an open class arrives at another rate.</summary>
    /// <param name="jobClass">The class.</param>
    /// <param name="arrivalRate">Jobs a second.</param>
    public ForkJoinModel WithArrivalRate(string jobClass, double arrivalRate) =>
        WithClass(jobClass, owner => owner.WithArrivalRate(arrivalRate));

    /// <summary>A copy in which a parallel or GPU step divides the same total work among another number of threads.</summary>
    /// <param name="jobClass">The class.</param>
    /// <param name="node">The node of the workload.</param>
    /// <param name="step">The step's place in the workload, from 0.</param>
    /// <param name="threads">How many threads. Twice as many have half the demand each.</param>
    public ForkJoinModel WithThreads(string jobClass, string node, int step, int threads) =>
        WithClass(jobClass, owner => owner.WithStep(node, step, old => old.Kind is StepKind.Parallel or StepKind.Gpu
            ? new(old.Kind, old.Demand * old.Threads / Require.AtLeast(threads, 1), threads, old.Distribution)
            : throw new ArgumentException(
                Invariant($"Step {step} of {owner.Owner} on node '{node}' is {old.Kind}, not Parallel or Gpu."), nameof(step))));

    /// <summary>A copy in which a node replaces the one of the same name.</summary>
    /// <param name="node">The new node.</param>
    public ForkJoinModel WithNode(ComputeNode node)
    {
        ArgumentNullException.ThrowIfNull(node);
        return new(Nodes.SetItem(NodeNames.IndexOf(node.Name, nameof(node)), node), Classes);
    }

    /// <summary>Solves the model analytically, usually in well under a millisecond.</summary>
    /// <param name="options">The tolerance and limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">Open classes that take turns on a GPU are estimated to overload it.</exception>
    /// <exception cref="LimitExceededException">The work is past the limits of <see cref="ForkJoinOptions.Mva"/>.</exception>
    /// <remarks>
    /// Each resource becomes a load-dependent station in a product-form network, which mean value analysis solves. The result is exact
    /// for a job alone and for a model with product form. Otherwise its warnings say what was approximated.
    /// </remarks>
    public ForkJoinResult Solve(ForkJoinOptions? options = null, CancellationToken cancellationToken = default) =>
        new AnalyticSolver(this, options ?? new(), cancellationToken).Solve();

    /// <summary>Solves the model's Markov chain. It is exact, and needs closed classes with exponential times.</summary>
    /// <param name="options">The limit on states.</param>
    /// <param name="progress">Told the number of states found so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="NotSupportedException">A class is open, or a time is not exponential.</exception>
    /// <exception cref="LimitExceededException">The chain has too many states. They grow exponentially with jobs and threads.</exception>
    public ForkJoinResult SolveMarkovChain(
        ForkJoinChainOptions? options = null, IProgress<int>? progress = null, CancellationToken cancellationToken = default) =>
        ChainSolver.Solve(this, options ?? new(), progress, cancellationToken);

    /// <summary>
    /// Simulates the model, with any distributions and flows. The result depends on the seed, never on the number of threads.
    /// </summary>
    /// <param name="options">The seed, the length or precision, and the limits.</param>
    /// <param name="progress">Told the number of events simulated so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="LimitExceededException">
    /// Too many threads are present at once, or the events ran out before every class finished a job.
    /// </exception>
    /// <exception cref="NotSupportedException">The times of the model span more digits than a double holds.</exception>
    /// <remarks>An event is the end of a thread. With n threads present it takes O(log n) time and allocates nothing.</remarks>
    public ForkJoinResult Simulate(
        ForkJoinSimulationOptions? options = null, IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        new Experiment(this, options ?? new(), progress, cancellationToken).Run();

    /// <summary>Finds the values of some demands, speeds or think times with which <see cref="Solve"/> best matches measurements.</summary>
    /// <param name="unknowns">What to fit. This model's values, each above 0, are the first guesses.</param>
    /// <param name="measurements">Response times over populations, thread counts, mixes or any other change to this model.</param>
    /// <param name="options">The error to minimise, and the limit on the search.</param>
    /// <param name="progress">Told the sum of squared errors each time that it falls.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <remarks>The paper's sections 5 and 6: least squares by Nelder-Mead. The search is local, and keeps every value positive.</remarks>
    public ForkJoinFit Fit(
        IEnumerable<ForkJoinUnknown> unknowns,
        IEnumerable<ForkJoinMeasurement> measurements,
        ForkJoinFitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) =>
        new(this, new(this, Require.Items(unknowns), options ?? new(), cancellationToken), Require.Items(measurements), progress);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => Network.ToTables();

    private ForkJoinModel WithClass(string jobClass, Func<TaskClass, TaskClass> change)
    {
        int index = ClassNames.IndexOf(jobClass);
        return new(Nodes, Classes.SetItem(index, change(Classes[index])));
    }
}
