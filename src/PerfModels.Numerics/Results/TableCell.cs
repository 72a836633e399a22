namespace PerfModels;

/// <summary>A cell of a <see cref="ResultTable"/>: text, a number, or (by default) nothing.</summary>
public readonly record struct TableCell
{
    private TableCell(string? text, double? number) => (Text, Number) = (text, number);

    /// <summary>The cell's text, or null.</summary>
    public string? Text { get; }

    /// <summary>The cell's number, or null.</summary>
    public double? Number { get; }

    /// <summary>A cell of text; null gives an empty cell.</summary>
    public static implicit operator TableCell(string? text) => new(text, null);

    /// <summary>A cell with a number.</summary>
    public static implicit operator TableCell(double number) => new(null, number);

    /// <summary>A cell with a number; null gives an empty cell.</summary>
    public static implicit operator TableCell(double? number) => new(null, number);
}
