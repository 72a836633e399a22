namespace PerfModels.Bfo;

/// <summary>The forms of <see cref="CoRunCorrection"/>.</summary>
public enum CoRunCorrectionForm
{
    /// <summary>Coefficients are multiplied by m^α, where m ≥ 1 is the load on the other cores. Pairs stay as measured.</summary>
    HigherOrder,

    /// <summary>Equation 19 as printed: coefficients are multiplied by 1 + γ·log₂ n for n busy cores. This changes pairs too.</summary>
    Logarithmic,
}

/// <summary>How the interference of many co-runners departs from the sum over pairs. The default is no correction.</summary>
public readonly record struct CoRunCorrection
{
    internal const double LargestParameter = 10;

    /// <summary>Checks the parameter.</summary>
    /// <param name="form">The form of the correction.</param>
    /// <param name="parameter">α or γ, from −10 to 10. Above 0, co-runners together do more harm than the sum of their pairs.</param>
    public CoRunCorrection(CoRunCorrectionForm form, double parameter)
    {
        Form = Require.Defined(form);
        Parameter = Math.Abs(parameter) <= LargestParameter
            ? parameter
            : throw Require.OutOfRange(nameof(parameter), "the correction", parameter, "from -10 to 10");
    }

    /// <summary>The plain sum over pairs.</summary>
    public static CoRunCorrection None => default;

    /// <summary>Equation 19 with γ = 0.1, which Jorge and Wille chose for a Xeon of 14 cores.</summary>
    public static CoRunCorrection JorgeWille => new(CoRunCorrectionForm.Logarithmic, 0.1);

    /// <summary>The form of the correction.</summary>
    public CoRunCorrectionForm Form { get; }

    /// <summary>α or γ. 0 is no correction.</summary>
    public double Parameter { get; }

    /// <summary>What every coefficient is multiplied by. It is never negative: where Equation 19 would be, it is 0.</summary>
    /// <param name="otherCores">How many other cores are busy: n − 1.</param>
    /// <param name="otherLoad">The sum of their loads, which equals their number when all are fully loaded.</param>
    public double Factor(int otherCores, double otherLoad)
    {
        Require.AtLeast(otherCores, 0);
        Require.NonNegative(otherLoad);
        if (Parameter == 0) return 1;
        return Form == CoRunCorrectionForm.Logarithmic
            ? Math.Max(1 + Parameter * Math.Log2(otherCores + 1.0), 0)
            : Math.Pow(Math.Max(otherLoad, 1), Parameter);
    }

    /// <summary>The form and its parameter, whatever the current culture.</summary>
    public override string ToString() =>
        Parameter == 0 ? "none"
        : Form == CoRunCorrectionForm.Logarithmic ? Invariant($"logarithmic, γ = {Parameter:G4}")
        : Invariant($"higher-order, α = {Parameter:G4}");
}
