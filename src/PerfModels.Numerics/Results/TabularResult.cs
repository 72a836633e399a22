namespace PerfModels;

/// <summary>A result that prints as text in a console, as HTML in a notebook, and as CSV. Immutable and thread-safe.</summary>
[TypeFormatterSource(typeof(NotebookFormatters))]
public abstract class TabularResult : IShownAsHtml
{
    /// <summary>The result as one or more tables, the main one first. They are built on each call.</summary>
    public abstract ImmutableArray<ResultTable> ToTables();

    /// <summary>Every table as aligned text, with rounded numbers. The current culture has no effect.</summary>
    public override string ToString() => string.Join("\n\n", ToTables().Select(TableText.Write));

    /// <summary>Every table as an HTML fragment, with all text escaped.</summary>
    public string ToHtml() => string.Join("\n", ToTables().Select(TableHtml.Write));

    /// <summary>The main table as RFC 4180 CSV, with numbers at full precision. <see cref="ToTables"/> gives the others.</summary>
    /// <remarks>Text that a spreadsheet would run as a formula, such as <c>=1+1</c>, gets a leading apostrophe.</remarks>
    public string ToCsv() => TableCsv.Write(ToTables()[0]);
}
