using System.Globalization;
using OxyPlot;
using PerfModels.Bfo;
using PerfModels.Charts.Drawing;

namespace PerfModels.Charts;

/// <summary>Charts of the interference between jobs.</summary>
public static class InterferenceCharts
{
    private const int MostCells = 200, Shades = 32;
    private const double WidestCell = 64, NumberedCell = 40, MarkedCell = 8, LabeledCell = 15, LongestSide = 900;

    private static readonly Pen
        Missing = new("Not measured", OxyColors.White) { Outline = Palette.Shade },
        CannotCoRun = new("Cannot run together", Palette.Shade),
        Estimated = new("Estimated", OxyColors.White, Marker: MarkerType.Circle) { Outline = Palette.Ink, MarkerSize = 2 };

    /// <summary>A heat map of each job's slowdown beside each other, which tells measured, estimated and missing pairs apart.</summary>
    /// <remarks>Beyond 200 job types, a cell shows the worst of a block of pairs. <c>WithJobTypes</c> picks and orders the types.</remarks>
    public static ResultChart ToChart(this InterferenceMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Draw(matrix, []);
    }

    /// <summary>The heat map of the completed matrix, with its estimates marked and its warnings beneath.</summary>
    public static ResultChart ToChart(this MatrixCompletion completion)
    {
        ArgumentNullException.ThrowIfNull(completion);
        return Draw(completion.Matrix, completion.Warnings);
    }

    private static ResultChart Draw(InterferenceMatrix matrix, ImmutableArray<string> warnings)
    {
        int block = (matrix.Count + MostCells - 1) / MostCells;
        string[] names = [.. matrix.JobTypes.Where((_, job) => job % block == 0)];
        Cell[] cells = [.. names.SelectMany((_, row) => names.Select((_, column) => Worst(matrix, block, row, column)))];
        Cell[] known = Array.FindAll(cells, cell => cell.Status is PairStatus.Measured or PairStatus.Estimated);
        double[] slowdowns = [1, .. known.Select(cell => cell.Slowdown)];
        var scale = Scale.Ratios("Slowdown (× time alone)", slowdowns.Min(), slowdowns.Max());
        var colors = OxyPalettes.Viridis(Shades).Reverse();

        double side = Math.Clamp(names.Length * Math.Clamp(480.0 / names.Length, LabeledCell, WidestCell), 200, LongestSide);
        double size = side / names.Length;
        var plot = new Plot(Scale.Categories("Beside", names), Scale.Categories("Job that is slowed", names), side, side, (scale, colors));
        foreach (var same in cells.GroupBy(PenOf))
        {
            foreach (var cell in same) plot.Box(same.Key, cell.Column - 0.5, cell.Row - 0.5, cell.Column + 0.5, cell.Row + 0.5);
        }
        if (size >= NumberedCell) WriteNumbers(plot, known, scale, size);
        MarkEstimates(plot, matrix, Array.FindAll(known, cell => cell.Status == PairStatus.Estimated), size);
        if (block > 1) plot.Note(Invariant($"Each cell is the worst known of up to {block} × {block} pairs."));
        plot.Note(warnings);
        return plot.ToChart("Slowdown of each job beside another");

        Pen PenOf(Cell cell) => cell.Status switch
        {
            PairStatus.Missing => Missing,
            PairStatus.CannotCoRun => CannotCoRun,
            _ => new(null, colors.Colors[Math.Min((int)(scale.Fraction(cell.Slowdown) * Shades), Shades - 1)]),
        };
    }

    private static Cell Worst(InterferenceMatrix matrix, int block, int row, int column)
    {
        var worst = new Cell(row, column, PairStatus.Missing, 0);
        for (int job = row * block; job < Math.Min((row + 1) * block, matrix.Count); job++)
        {
            for (int beside = column * block; beside < Math.Min((column + 1) * block, matrix.Count); beside++)
            {
                var status = matrix.StatusOf(job, beside);
                double slowdown = status == PairStatus.CannotCoRun ? double.PositiveInfinity : matrix[job, beside] ?? 0;
                if (slowdown > worst.Slowdown) worst = new(row, column, status, slowdown);
            }
        }
        return worst;
    }

    private static void WriteNumbers(Plot plot, Cell[] cells, Scale scale, double size)
    {
        foreach (var cell in cells)
        {
            string number = cell.Slowdown.ToString(cell.Slowdown < 10 ? "F2" : "G4", CultureInfo.InvariantCulture);
            var color = scale.Fraction(cell.Slowdown) < 0.5 ? OxyColors.Black : OxyColors.White;
            double fontSize = Math.Min(Lettering.Size, Math.Floor((size - 4) / Lettering.Width(number, 1)));
            plot.Write(
                plot.At(cell.Column, cell.Row), number, new() { Align = HorizontalAlignment.Center, Color = color, Size = fontSize });
        }
    }

    private static void MarkEstimates(Plot plot, InterferenceMatrix matrix, Cell[] estimates, double size)
    {
        if (estimates.Length == 0) return;
        double toCorner = size >= NumberedCell ? 0.5 - 7 / size : 0;
        if (size >= MarkedCell) plot.Draw(Estimated, estimates.Select(cell => (cell.Column + toCorner, cell.Row - toCorner)));
        else plot.Note(Invariant($"{estimates.Length:N0} cells are estimates, and too small to mark."));
        if (matrix.CrossValidatedError is double error) plot.Note(Invariant($"The estimates have a cross-validated error of {error:F1}%."));
    }

    private readonly record struct Cell(int Row, int Column, PairStatus Status, double Slowdown);
}
