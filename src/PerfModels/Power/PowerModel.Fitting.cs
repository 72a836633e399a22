using PerfModels.Numerics;

namespace PerfModels.Power;

public sealed partial class PowerModel
{
    /// <summary>Fits a model to measurements, and cross-validates it by workload. O(workloads · runs · terms²).</summary>
    /// <param name="runs">Runs with a measured power; more of them than there are terms.</param>
    /// <param name="options">The events, the form and the loss. <see cref="PowerFitOptions.Powmon"/> is the published method.</param>
    /// <param name="progress">Told the fraction of folds done.</param>
    /// <param name="cancellationToken">Checked before each fold.</param>
    /// <remarks>A term that is constant or collinear with earlier ones is left out, and a warning names it.</remarks>
    public static PowerFit Fit(
        IEnumerable<WorkloadRun> runs, PowerFitOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var fitter = new PowerFitter(runs, options ?? new());
        return fitter.Fit(fitter.AllEvents(), progress, cancellationToken);
    }

    /// <summary>Predicts each workload, or each frequency, from a model fitted without it.</summary>
    /// <param name="runs">Runs with a measured power.</param>
    /// <param name="holdOut">
    /// What each fit goes without. The groups of the result are named like "sha" or "1400 MHz". Frequencies within 0.3% are one.
    /// </param>
    /// <param name="options">As for <see cref="Fit"/>.</param>
    /// <param name="progress">Told the fraction of folds done.</param>
    /// <param name="cancellationToken">Checked before each fold.</param>
    public static CrossValidationResult CrossValidate(
        IEnumerable<WorkloadRun> runs, PowerHoldOut holdOut, PowerFitOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var fitter = new PowerFitter(runs, options ?? new());
        bool byWorkload = Require.Defined(holdOut) == PowerHoldOut.Workload;
        var groups = fitter.Runs.Select(run => byWorkload ? run.Workload : new OperatingPoint(fitter.Levels.Of(run)).ToString());
        return fitter.CrossValidate(fitter.AllEvents(), groups, progress, cancellationToken);
    }

    /// <summary>Fits the same terms again, to runs from another board (section V).</summary>
    /// <param name="runs">Runs with a measured power. Those with no voltage take it from the options, or else from this model.</param>
    /// <param name="options">
    /// The loss, the voltages and the folds. The events, the form and the use of temperature stay this model's.
    /// </param>
    /// <param name="progress">Told the fraction of folds done.</param>
    /// <param name="cancellationToken">Checked before each fold.</param>
    public PowerFit Retune(
        IEnumerable<WorkloadRun> runs, PowerFitOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var assuming = WithVoltages(options.Voltages ?? Voltages);
        var completed = Require.Items(runs).Select(run => run with { Point = run.Explained(one => assuming.Complete(one.Point)) });
        return new PowerFitter(completed, options with { UseTemperature = usesTemperature })
            .Fit(_ => (null, Terms), progress, cancellationToken);
    }
}
