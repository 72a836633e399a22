namespace PerfModels.Mva;

/// <summary>The work and memory that a method would take, known before it starts.</summary>
internal readonly record struct SolverCost(double Steps, double Bytes);

/// <summary>What every solver needs besides the network.</summary>
internal readonly record struct SolverContext(MvaOptions Options, MvaWorkspace Workspace, CancellationToken Cancellation = default)
{
    /// <summary>Steps beyond which <see cref="MvaMethod.Automatic"/> prefers a cheaper method, though the options allow more.</summary>
    public double AutomaticSteps { get; init; } = double.PositiveInfinity;

    /// <summary>Keeps <see cref="MvaMethod.Automatic"/> to the approximations, whose answers change smoothly with the population.</summary>
    public bool ApproximateOnly { get; init; }

    public static SolverContext Fresh(MvaOptions? options, CancellationToken cancellation) =>
        new(options ?? MvaOptions.Default, new MvaWorkspace(), cancellation);

    public bool Affords(SolverCost cost) => cost.Steps <= Options.MaxSteps && cost.Bytes <= Options.MaxBytes;

    public bool Prefers(SolverCost cost) => Affords(cost) && cost.Steps <= AutomaticSteps;

    /// <summary>The context for one of several solutions that share <see cref="AutomaticSteps"/>.</summary>
    public SolverContext Shared(int solutions) => this with { AutomaticSteps = AutomaticSteps / solutions };

    public void Require(SolverCost cost, string advice)
    {
        if (!Affords(cost)) throw Refusal(cost, advice);
    }

    /// <summary>The refusal of a cost; <paramref name="advice"/> is a sentence without its full stop.</summary>
    public LimitExceededException Refusal(SolverCost cost, string advice) =>
        cost.Steps > Options.MaxSteps
            ? new("steps", cost.Steps, Options.MaxSteps, $"{advice}, or raise MvaOptions.MaxSteps.")
            : new("bytes", cost.Bytes, Options.MaxBytes, $"{advice}, or raise MvaOptions.MaxBytes.");
}
