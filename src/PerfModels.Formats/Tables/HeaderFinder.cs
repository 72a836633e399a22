namespace PerfModels.Formats;

/// <summary>Tells a table's header from the titles, notes and comments above it.</summary>
internal sealed class HeaderFinder(CellGrid grid)
{
    private readonly int width = Enumerable.Range(0, grid.RowCount)
        .CountBy(grid.Used).Where(entry => entry.Key > 1).DefaultIfEmpty(new(1, 0)).MaxBy(entry => (entry.Value, entry.Key)).Key;

    /// <summary>The header's row, or null where the table starts with its numbers.</summary>
    public int? Find()
    {
        // The best sign is a row of names that spans the table. Failing that, the first row that is no title will have to do.
        int? fallback = null;
        for (int row = 0; row < grid.RowCount; row++)
        {
            if (IsTitle(row)) continue;
            bool last = row + 1 == grid.RowCount;
            if (IsNames(row) && (last || grid.Line(row + 1) == grid.Line(row) + 1 || !IsNames(row + 1))) return row;
            fallback ??= row;
            if (grid.Used(row) >= width && Count(row, DelimitedColumn.IsValue) > 0) break;
        }
        return fallback is int first && Count(first, NumberParser.IsNumber) < grid.Used(first) ? first : null;
    }

    private bool IsTitle(int row)
    {
        // "#Time,Power" is a header if the numbers follow at once.
        if (grid.Cell(row, 0) is ['#', ..])
        {
            return grid.Used(row) < width || row + 1 == grid.RowCount || grid.Cell(row + 1, 0) is ['#', ..]
                || Count(row + 1, DelimitedColumn.IsValue) == 0;
        }
        return grid.Used(row) < width && Count(row, cell => !cell.IsEmpty) == 1;
    }

    // One name may be absent: the corner of a matrix, or the index that pandas and R write.
    private bool IsNames(int row) =>
        grid.Used(row) >= width && Count(row, cell => cell.IsEmpty) <= 1 && Count(row, DelimitedColumn.IsValue) == 0;

    private int Count(int row, Func<ReadOnlySpan<char>, bool> test) =>
        Enumerable.Range(0, grid.Used(row)).Count(column => test(grid.Cell(row, column)));
}
