namespace PerfModels.ForkJoin;

/// <summary>Where a class's jobs go when they start, or when they finish on a node. Immutable and thread-safe.</summary>
public sealed class TaskFlow
{
    /// <summary>Where jobs come from: an open class's arrival, or the end of a closed class's think time.</summary>
    public const string Start = "(start)";

    /// <summary>Where jobs finish: an open job departs, and a closed job thinks again.</summary>
    public const string End = "(end)";

    private const double ProbabilitySlack = 1e-6;

    private TaskFlow(string from, RoutingPolicy policy, IEnumerable<string> targets, double[]? probabilities = null)
    {
        From = Require.Name(from);
        Policy = policy;
        Targets = new NameIndex(Require.Items(targets, least: 0), "target", nameof(targets)).Names;
        if (Fault() is string fault) throw new ArgumentException($"The flow from '{from}' {fault}.", nameof(targets));
        if (probabilities is null)
        {
            Probabilities = [.. Targets.Select(_ => 1.0 / Targets.Length)];
            return;
        }
        Require.AllNonNegative(probabilities, $"the flow from '{from}'");
        double sum = probabilities.Sum();
        if (Math.Abs(sum - 1) > ProbabilitySlack)
            throw Require.OutOfRange("The sum of the probabilities", $"the flow from '{from}'", sum, "1");
        Probabilities = [.. probabilities];
    }

    /// <summary>The node that jobs leave, or <see cref="Start"/>.</summary>
    public string From { get; }

    /// <summary>How a target is chosen.</summary>
    public RoutingPolicy Policy { get; }

    /// <summary>The nodes that jobs may go to, and perhaps <see cref="End"/>.</summary>
    public ImmutableArray<string> Targets { get; }

    /// <summary>The probability of each target. They are equal unless the policy is <see cref="RoutingPolicy.Probabilistic"/>.</summary>
    public ImmutableArray<double> Probabilities { get; }

    /// <summary>Every job goes to one target.</summary>
    /// <param name="from">A node's name, or <see cref="Start"/>.</param>
    /// <param name="target">A node's name, or <see cref="End"/>.</param>
    public static TaskFlow Direct(string from, string target) => Random(from, Require.Name(target));

    /// <summary>Each target is as likely.</summary>
    /// <param name="from">A node's name, or <see cref="Start"/>.</param>
    /// <param name="targets">Nodes' names, or <see cref="End"/>.</param>
    public static TaskFlow Random(string from, params IEnumerable<string> targets) => new(from, RoutingPolicy.Random, targets);

    /// <summary>Each target has its own probability.</summary>
    /// <param name="from">A node's name, or <see cref="Start"/>.</param>
    /// <param name="targets">Nodes' names, or <see cref="End"/>, with probabilities that add up to 1.</param>
    public static TaskFlow Probabilistic(string from, params IEnumerable<(string Target, double Probability)> targets)
    {
        var choices = Require.Items(targets, least: 0);
        return new(
            from, RoutingPolicy.Probabilistic, choices.Select(choice => choice.Target), [.. choices.Select(choice => choice.Probability)]);
    }

    /// <summary>Jobs take the targets in turn.</summary>
    /// <inheritdoc cref="Random" path="/param"/>
    public static TaskFlow RoundRobin(string from, params IEnumerable<string> targets) => new(from, RoutingPolicy.RoundRobin, targets);

    /// <summary>A job goes to the node that holds the fewest jobs, of all classes. Ties are broken at random.</summary>
    /// <param name="from">A node's name, or <see cref="Start"/>.</param>
    /// <param name="targets">Nodes' names.</param>
    public static TaskFlow ShortestQueue(string from, params IEnumerable<string> targets) =>
        new(from, RoutingPolicy.ShortestQueue, targets);

    private string? Fault() =>
        Targets.IsEmpty ? "leads nowhere: it needs at least one target"
        : From == End ? "cannot exist: nothing follows the end"
        : Targets.Contains(Start) ? $"leads to '{Start}'; to finish a job, lead it to '{End}'"
        : Targets.Contains(End) && From == Start ? $"leads straight to '{End}'; a job must visit a node"
        : Targets.Contains(End) && Policy == RoutingPolicy.ShortestQueue ? $"seeks the shortest queue, and '{End}' has none"
        : null;
}
