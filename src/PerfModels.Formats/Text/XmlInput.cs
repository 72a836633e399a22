using System.Xml;
using System.Xml.Linq;

namespace PerfModels.Formats;

/// <summary>An XML document whose names match in any letter case, and whose faults are reported by line.</summary>
internal sealed class XmlInput
{
    private static readonly XmlReaderSettings Settings =
        new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreComments = true };

    private readonly InputText input;

    // XML allows nothing before its declaration, but editors put blank lines there.
    private readonly string text;
    private readonly int skippedLines;

    public XmlInput(InputText input)
    {
        (this.input, text) = (input, input.Text.TrimStart());
        skippedLines = input.Text.AsSpan(0, input.Text.Length - text.Length).Count('\n');
        try
        {
            CheckDepth();
            using var reader = Open();
            Root = XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException fault)
        {
            int doctype = text.IndexOf("<!DOCTYPE", StringComparison.Ordinal);
            throw doctype >= 0
                ? input.Error(
                    skippedLines + 1 + text.AsSpan(0, doctype).Count('\n'),
                    "A document type definition is not allowed. Remove the DOCTYPE.", cause: fault)
                : input.Error(skippedLines + Math.Max(fault.LineNumber, 1), $"This is not well-formed XML. {fault.Message}", cause: fault);
        }
    }

    public XElement Root { get; }

    public static bool Is(XElement element, string name) => element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<XElement> Children(XElement? parent, string name) => parent?.Elements().Where(child => Is(child, name)) ?? [];

    public static string? AttributeOrNull(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value;

    public string Attribute(XElement element, string name) =>
        AttributeOrNull(element, name) ?? throw Error(element, $"The attribute '{name}' is missing.");

    public XElement? ChildOrNull(XElement parent, string name) => Children(parent, name).Take(2).ToArray() switch
    {
        [] => null,
        [var only] => only,
        [.., var second] => throw Error(second, "This element may appear only once."),
    };

    public XElement Child(XElement parent, string name) =>
        ChildOrNull(parent, name) ?? throw Error(parent, $"The element <{name}> is missing.");

    public int LineOf(XElement element) => skippedLines + ((IXmlLineInfo)element).LineNumber;

    public InputFormatException Error(XElement element, string problem) => input.Error(LineOf(element), problem, FieldOf(element));

    /// <inheritdoc cref="InputText.Build"/>
    public T Build<T>(XElement element, Func<T> build) => input.Build(LineOf(element), build, FieldOf(element));

    public static string FieldOf(XElement element) =>
        $"<{element.Name.LocalName}>" + (AttributeOrNull(element, "name") is string name ? " " + InputFormatException.Quote(name) : "");

    private XmlReader Open() => XmlReader.Create(new StringReader(text), Settings);

    private void CheckDepth()
    {
        using var reader = Open();
        while (reader.Read())
        {
            if (reader.NodeType != XmlNodeType.Element || reader.Depth < input.Options.MaxDepth) continue;
            throw input.Error(
                skippedLines + ((IXmlLineInfo)reader).LineNumber,
                Invariant($"Elements nest deeper than the limit of {input.Options.MaxDepth}. ReadOptions.MaxDepth raises it."));
        }
    }
}
