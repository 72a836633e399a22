namespace PerfModels.Mva;

/// <summary>One step that a job may take in a <see cref="RoutedNetwork"/>. Immutable and thread-safe.</summary>
public sealed record Route
{
    private Route(string? from, string? to, double probability, string? jobClass, string? nextClass)
    {
        (From, To, ClassName, NextClassName) = (from, to, jobClass, nextClass);
        Probability = Require.Fraction(probability, $"the route from {Place(from)} to {Place(to)}");
    }

    /// <summary>The station that the job leaves; null for an arrival from outside.</summary>
    public string? From { get; }

    /// <summary>The station that it goes to; null for a departure.</summary>
    public string? To { get; }

    /// <summary>The chance of this step, among all from the same place in the same class.</summary>
    public double Probability { get; }

    /// <summary>The class that takes it; null for every class.</summary>
    public string? ClassName { get; }

    /// <summary>The class that the job then joins; null if it keeps its class.</summary>
    public string? NextClassName { get; }

    /// <summary>A step from one station to another, or back to the same.</summary>
    /// <param name="from">The station that the job leaves.</param>
    /// <param name="to">The station that it goes to.</param>
    /// <param name="probability">The chance of this step.</param>
    /// <param name="jobClass">The class that takes it. Null means every class.</param>
    /// <param name="nextClass">The class that the job switches to. Null keeps its class.</param>
    public static Route Between(string from, string to, double probability = 1, string? jobClass = null, string? nextClass = null) =>
        new(Require.Name(from), Require.Name(to), probability, jobClass, nextClass);

    /// <summary>An open job's first station.</summary>
    /// <param name="station">The station.</param>
    /// <param name="probability">The chance that an arrival starts there.</param>
    /// <param name="jobClass">The class that arrives. Null means every open class.</param>
    public static Route Enter(string station, double probability = 1, string? jobClass = null) =>
        new(null, Require.Name(station), probability, jobClass, null);

    /// <summary>An open job's departure.</summary>
    /// <param name="station">Its last station.</param>
    /// <param name="probability">The chance that it departs after a visit there.</param>
    /// <param name="jobClass">The class that departs. Null means every open class.</param>
    public static Route Leave(string station, double probability = 1, string? jobClass = null) =>
        new(Require.Name(station), null, probability, jobClass, null);

    /// <summary>
    /// The steps of a routing matrix. An open class also needs <see cref="Enter"/>, and <see cref="Leave"/> for what a row lacks of 1.
    /// </summary>
    /// <param name="stations">The stations of the rows, and of the columns.</param>
    /// <param name="probabilities">The chance of going from the row's station to the column's.</param>
    /// <param name="jobClass">The class that follows it. Null means every class.</param>
    /// <param name="nextClass">The class that a job switches to on these steps. Null keeps its class.</param>
    public static ImmutableArray<Route> FromMatrix(
        IEnumerable<string> stations, double[,] probabilities, string? jobClass = null, string? nextClass = null)
    {
        var names = Require.Items(stations);
        Require.Square(probabilities, names.Length, "a row and a column per station");
        return
        [
            .. from row in Enumerable.Range(0, names.Length)
               from column in Enumerable.Range(0, names.Length)
               where probabilities[row, column] != 0
               select Between(names[row], names[column], probabilities[row, column], jobClass, nextClass),
        ];
    }

    /// <summary>The step in a few words.</summary>
    public override string ToString() =>
        $"{ClassName ?? "every class"} from {Place(From)} to {Place(To)}{(NextClassName is null ? "" : " as " + NextClassName)}"
        + Invariant($": {Probability}");

    private static string Place(string? station) => station is null ? "outside" : $"'{station}'";
}
