namespace PerfModels;

/// <summary>A titled table of text and numbers, with notes beneath it. Immutable and thread-safe.</summary>
public sealed class ResultTable : TabularResult
{
    /// <summary>Copies and checks the contents.</summary>
    /// <param name="title">What the table shows.</param>
    /// <param name="columns">At least one column.</param>
    /// <param name="rows">The rows, each with one cell per column.</param>
    /// <param name="notes">Sentences to print beneath the table, such as warnings.</param>
    public ResultTable(string title, IEnumerable<TableColumn> columns, IEnumerable<TableCell[]> rows, IEnumerable<string>? notes = null)
    {
        Title = Require.Name(title);
        Columns = Require.Items(columns);
        Rows = [.. Require.Items(rows, least: 0).Select(row => row.ToImmutableArray())];
        Notes = Require.Items(notes ?? [], least: 0, nameof(notes));
        foreach (var row in Rows) Require.Length(row.AsSpan(), Columns.Length, "one per column, in every row", nameof(rows));
    }

    /// <summary>What the table shows.</summary>
    public string Title { get; }

    /// <summary>The columns, from left to right.</summary>
    public ImmutableArray<TableColumn> Columns { get; }

    /// <summary>The cells, by row and then by column.</summary>
    public ImmutableArray<ImmutableArray<TableCell>> Rows { get; }

    /// <summary>Sentences printed beneath the table. CSV leaves them out.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [this];

    internal bool HoldsNumbers(int column) => Rows.Any(row => row[column].Number is not null);
}
