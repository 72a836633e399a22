using System.Globalization;

namespace PerfModels;

/// <summary>A column of a <see cref="ResultTable"/>.</summary>
/// <param name="Name">The quantity: "Response time".</param>
/// <param name="Unit">Its unit, such as "s", or null where it has none.</param>
/// <param name="Format">
/// The .NET format of its numbers in text and HTML. Null gives about five significant digits, and never rounds a whole number.
/// </param>
public sealed record TableColumn(string Name, string? Unit = null, string? Format = null)
{
    internal string Heading => Unit is null ? Name : $"{Name} ({Unit})";

    internal string Show(TableCell cell) =>
        cell.Number is double number
            ? number.ToString(Format ?? (Math.Abs(number) is >= 1e4 and < 1e15 ? "F0" : "G5"), CultureInfo.InvariantCulture)
            : cell.Text ?? "";
}
