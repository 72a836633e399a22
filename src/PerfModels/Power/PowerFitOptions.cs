using PerfModels.Numerics;

namespace PerfModels.Power;

/// <summary>Which terms a power model has. Below, r is each event's rate.</summary>
public enum PowerForm
{
    /// <summary>
    /// <see cref="Extended"/> where the voltage was measured in every run at eight frequencies or more, and otherwise
    /// <see cref="Compact"/>.
    /// </summary>
    Automatic,

    /// <summary>The published form: r·V², and the eight static terms (1, f)·(1, V, V², V³). It needs voltages and frequencies.</summary>
    Powmon,

    /// <summary><see cref="Powmon"/> and r·V³, which stands for the leakage that a busy, hot chip adds.</summary>
    Extended,

    /// <summary>
    /// r·V², r·V³, and the static terms 1, f·V², V and f·V³, cut to what the runs can tell apart. Without voltages it is r, r·f, and
    /// 1, f, f²; at one operating point, a plain linear model.
    /// </summary>
    Compact,
}

/// <summary>What cross-validation keeps from each fit.</summary>
public enum PowerHoldOut
{
    /// <summary>One workload, with all its runs.</summary>
    Workload,

    /// <summary>One frequency, with all its runs.</summary>
    Frequency,
}

/// <summary>Settings for fitting a <see cref="PowerModel"/>.</summary>
public sealed record PowerFitOptions
{
    /// <summary>The method of Walker et al.: the Powmon form, by ordinary least squares.</summary>
    public static PowerFitOptions Powmon { get; } = new() { Form = PowerForm.Powmon, Loss = RegressionLoss.SquaredError };

    /// <summary>The events: counters' names, or sums such as <c>0x1B - 0x73</c>. Empty, the default, takes every counter.</summary>
    public ImmutableArray<string> Events { get; init => field = Require.Items(value.IsDefault ? [] : value, 0, nameof(Events)); } = [];

    /// <summary>The terms; chosen from the runs by default.</summary>
    public PowerForm Form { get; init => field = Require.Defined(value, nameof(Form)); }

    /// <summary>What to minimise; by default the MAPE, so that runs of low power count as much as those of high.</summary>
    public RegressionLoss Loss { get; init => field = Require.Defined(value, nameof(Loss)); } = RegressionLoss.AbsolutePercentageError;

    /// <summary>Whether to add the static term V·T (T alone without voltages). Every prediction then needs a temperature.</summary>
    public bool UseTemperature { get; init; }

    /// <summary>The voltages of runs that have only a frequency, or null.</summary>
    public VoltageTable? Voltages { get; init; }

    /// <summary>The most folds of cross-validation, each of which costs one fit; 100 by default.</summary>
    /// <remarks>With 0 a fit skips it, and <see cref="PowerModel.CrossValidate"/> makes a fold of every group.</remarks>
    public int MaxFolds { get; init => field = value == 0 ? 0 : Require.AtLeast(value, 2, name: nameof(MaxFolds)); } = 100;

    /// <summary>The most terms to fit; 500 by default. The time grows with their square.</summary>
    public int MaxTerms { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxTerms)); } = 500;
}
