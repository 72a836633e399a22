using PerfModels.Power;

namespace PerfModels.Formats;

/// <summary>Reads a <see cref="VoltageTable"/> from columns such as "frequency (MHz)" and "voltage (V)", as GemStone keeps them.</summary>
public static class VoltageTableFile
{
    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">A column is absent, a value is not above 0, or a frequency is there twice.</exception>
    public static VoltageTable Read(string path, ReadOptions? options = null) => Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static VoltageTable Read(Stream stream, ReadOptions? options = null) => Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static VoltageTable Parse(string text, ReadOptions? options = null) => Read(InputText.FromString(text, options));

    private static VoltageTable Read(InputText input)
    {
        var table = new DelimitedTable(input);
        if (table.RowCount == 0) throw input.Error(table.HeaderLine, "The table has no rows.");
        var levels = Values(RunQuantity.Frequency).Zip(Values(RunQuantity.Voltage));
        return input.Build(table.HeaderLine, () => new VoltageTable(levels));

        double[] Values(RunQuantity quantity) =>
            quantity.Read(quantity.Candidates(table) is [var only] ? only : table.Column(quantity.Name), table, warnings: []);
    }
}
