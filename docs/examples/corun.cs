#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj

// From timed runs to a completed interference matrix and a predicted mix.
// Usage: dotnet run corun.cs -- [--machine NAME] [FILE.csv [JOB...]]
// The file holds runs, as measure-coruns.sh prints them, or slowdowns as a list of pairs or a square table.
using PerfModels.Bfo;
using PerfModels.Formats;

// Made-up seconds of six jobs: alone, in 10 of their 21 pairs, and in three larger mixes.
const string BuiltIn = """
    job,beside,beside2,time
    web,,,10.0
    web,,,10.2
    db,,,20.1
    db,,,19.9
    encode,,,30.0
    build,,,40.0
    train,,,50.0
    hash,,,8.0
    web,db,,12.0
    web,db,,12.2
    db,web,,22.3
    web,train,,13.1
    train,web,,53.9
    web,hash,,10.3
    hash,web,,8.05
    db,db,,26.6
    db,encode,,24.1
    encode,db,,33.1
    db,train,,30.2
    train,db,,61.5
    encode,build,,32.6
    build,encode,,44.4
    encode,hash,,30.3
    hash,encode,,8.1
    build,train,,51.3
    train,build,,58.6
    build,hash,,40.8
    hash,build,,8.1
    web,db,train,15.9
    db,db,encode,32.2
    build,encode,hash,45.9
    """;

var selection = new CoRunCsvOptions();
if (args is ["--machine", var machine, .. var rest]) (selection, args) = (new() { Machine = machine }, rest);

try
{
    var calibration =
        args.Length == 0 ? CoRunCalibration.Fit(CoRunMeasurementCsv.Parse(BuiltIn))
        : HoldsRuns(args[0]) ? CoRunCalibration.Fit(CoRunMeasurementCsv.Read(args[0], selection))
        : null;
    if (calibration is not null) Console.WriteLine($"{calibration}\n");

    var completion = (calibration?.Matrix ?? InterferenceCsv.Read(args[0], selection)).Complete();
    var matrix = completion.Matrix;
    Console.WriteLine(completion);
    foreach (var (job, beside) in completion.SuggestPairs(2)) Console.WriteLine($"Measure next: {job} with {beside}");

    if (calibration is { Mixes.IsEmpty: false })
    {
        var correction = CoRunCorrectionFit.Fit(matrix, calibration.Mixes);
        Console.WriteLine($"\n{correction}");
        matrix = correction.Matrix;
    }

    Console.WriteLine($"\n{matrix.Predict(args.Length > 1 ? args[1..] : matrix.JobTypes.Take(4))}");
    return 0;
}
catch (Exception error)
    when (error is FormatException or ArgumentException or InvalidOperationException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

// Runs, unlike pairs, have rows with no neighbour or with several.
static bool HoldsRuns(string path)
{
    var table = DelimitedTable.Read(path);
    return table.FindColumn("time", "throughput", "beside2", "aggressor2", "copies", "aggressor_count") is not null
        || (table.FindColumn("beside", "aggressor") is { } beside && Enumerable.Range(0, table.RowCount).Any(beside.IsMissing));
}
