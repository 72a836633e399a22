using System.Runtime.CompilerServices;

namespace PerfModels.Formats;

/// <summary>Builds the items of a saved list so that a refusal can be traced to its item's line.</summary>
internal static class SavedList
{
    /// <param name="entries">The list, written as the bare name of the document's member.</param>
    /// <param name="build">Builds one item.</param>
    /// <param name="member">The member's name.</param>
    public static T[] Build<TEntry, T>(
        TEntry[]? entries, Func<TEntry, T> build, [CallerArgumentExpression(nameof(entries))] string member = "")
    {
        var items = new T[entries?.Length ?? 0];
        foreach (var (index, entry) in (entries ?? []).Index())
        {
            try
            {
                items[index] = build(entry);
            }
            catch (ArgumentException refusal)
            {
                throw new ItemException(member, index, refusal);
            }
        }
        return items;
    }

    /// <summary>The refusal of one item. Its cause may be that of an item within it.</summary>
    internal sealed class ItemException(string member, int index, ArgumentException cause) : ArgumentException(cause.Message, cause)
    {
        public string Member => member;

        public int Index => index;

        public ArgumentException Cause => cause;
    }
}
