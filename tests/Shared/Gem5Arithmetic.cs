using System.Globalization;

namespace PerfModels.Testing;

/// <summary>
/// Reads an equation by the rules of gem5's parser, faults included: it splits at the last loosest operator, even in a number.
/// </summary>
internal static class Gem5Arithmetic
{
    public static double Evaluate(string equation, IReadOnlyDictionary<string, double> variables) =>
        Value(equation.Replace(" ", "", StringComparison.Ordinal), variables) ?? throw new FormatException($"gem5 rejects {equation}");

    private static double? Value(string text, IReadOnlyDictionary<string, double> variables)
    {
        if (text.Length == 0) return null;
        foreach (string operators in (string[])["+-", "*/"])
        {
            for (int at = text.Length - 1, depth = 0; at >= 0; at--)
            {
                depth += text[at] == ')' ? 1 : text[at] == '(' ? -1 : 0;
                if (depth != 0 || !operators.Contains(text[at], StringComparison.Ordinal)) continue;
                if ((Value(text[..at], variables), Value(text[(at + 1)..], variables)) is (double left, double right))
                    return text[at] switch { '+' => left + right, '-' => left - right, '*' => left * right, _ => left / right };
            }
        }
        if (text[0] == '-') return -Value(text[1..], variables);
        if (text is ['(', .. string inside, ')']) return Value(inside, variables);
        if (char.IsAsciiDigit(text[0]))
            return double.Parse([.. text.TakeWhile(c => char.IsAsciiDigit(c) || c == '.')], CultureInfo.InvariantCulture);
        return text.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_') ? variables[text] : null;
    }
}
