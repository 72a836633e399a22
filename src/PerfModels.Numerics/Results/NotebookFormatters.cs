namespace PerfModels;

// .NET Interactive finds these types and members by name through reflection, so that no package of its own is needed. A wrong name
// fails silently, and eng/check-notebooks catches it. Nothing here reflects, so a trimmed program simply loses the unused members.

/// <summary>Something that a notebook shows as HTML.</summary>
internal interface IShownAsHtml
{
    string ToHtml();
}

/// <summary>Names the class that formats a type and those derived from it.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType => formatterSourceType;
}

/// <summary>Shows an <see cref="IShownAsHtml"/> as its HTML or, in a host that has only text, as its string.</summary>
internal sealed class NotebookFormatters
{
    private readonly Formatter[] formatters = [new("text/html", value => value.ToHtml()), new("text/plain", value => value.ToString())];

    public IEnumerable<object> CreateTypeFormatters() => formatters;

    private sealed class Formatter(string mimeType, Func<IShownAsHtml, string?> show)
    {
        public string MimeType => mimeType;

        public bool Format(object instance, TextWriter writer)
        {
            if (instance is not IShownAsHtml value) return false;
            writer.Write(show(value));
            return true;
        }
    }
}
