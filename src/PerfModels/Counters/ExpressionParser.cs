using System.Globalization;
using System.Text.RegularExpressions;

namespace PerfModels;

/// <summary>A number, a name or an operator of an <see cref="EventExpression"/>.</summary>
internal readonly record struct ExpressionToken(char Symbol, double Number = 0, string Name = "", bool Optional = false)
{
    public const char Constant = '#', Variable = '$';
}

/// <summary>Parses arithmetic by recursive descent, into postfix for evaluating and into plain infix for writing.</summary>
/// <remarks>A sign becomes a bracketed subtraction from 0, so every operator has two operands.</remarks>
internal sealed partial class ExpressionParser(string text, int maxDepth)
{
    private const int LongestQuoted = 80;

    private int position;

    public List<ExpressionToken> Postfix { get; } = [];

    public List<ExpressionToken> Infix { get; } = [];

    private char Next
    {
        get
        {
            while (position < text.Length && char.IsWhiteSpace(text[position])) position++;
            return position == text.Length ? '\0' : text[position] == '−' ? '-' : text[position];
        }
    }

    public void Parse()
    {
        Sum(depth: 0);
        if (position < text.Length) throw Error("an operator (+ - * /). A name with other characters in it needs double quotes");
    }

    private void Sum(int depth)
    {
        Product(depth);
        while (Next is '+' or '-') Binary(Product, depth);
    }

    private void Product(int depth)
    {
        Operand(depth);
        while (Next is '*' or '/') Binary(Operand, depth);
    }

    private void Binary(Action<int> right, int depth)
    {
        var symbol = new ExpressionToken(Next);
        position++;
        Infix.Add(symbol);
        right(depth);
        Postfix.Add(symbol);
    }

    private void Operand(int depth)
    {
        if (Next is not ('(' or '+' or '-'))
        {
            Emit(Atom());
            return;
        }
        if (depth == maxDepth) throw Error(Invariant($"no more nesting: the limit is {maxDepth}, which maxDepth raises"));
        Infix.Add(new('('));
        if (Next == '(')
        {
            position++;
            Sum(depth + 1);
            if (Next != ')') throw Error("an operator or ')'");
            position++;
        }
        else
        {
            Emit(new(ExpressionToken.Constant));
            Binary(Operand, depth + 1);
        }
        Infix.Add(new(')'));
    }

    private ExpressionToken Atom()
    {
        if (Next is '"' or '\'')
        {
            int start = position + 1, end = text.IndexOf(Next, start);
            if (end < 0 || text.AsSpan(start..end).IsWhiteSpace()) throw Error("a name and a closing quote");
            return Variable(text[start..end], end + 1);
        }
        if (BareName().Match(text, position) is { Success: true } name) return Variable(name.Value, position + name.Length);
        if (Number().Match(text, position) is not { Success: true } digits) throw Error("a number, a name or '('");
        double number = double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
        if (!double.IsFinite(number)) throw Error("a smaller number");
        position += digits.Length;
        return new(ExpressionToken.Constant, number);
    }

    private ExpressionToken Variable(string name, int end)
    {
        position = end;
        bool optional = Next == '?';
        if (optional) position++;
        return new(ExpressionToken.Variable, Name: name, Optional: optional);
    }

    private void Emit(ExpressionToken token)
    {
        Postfix.Add(token);
        Infix.Add(token);
    }

    private ArgumentException Error(string expected)
    {
        string shown = text.Length <= LongestQuoted ? text : text[..LongestQuoted] + "…";
        string place = position < text.Length ? Invariant($"At character {position + 1}") : "At the end";
        return new($"{place} of '{shown}', expected {expected}.");
    }

    [GeneratedRegex(@"\G(?:0[xX]|[\p{L}_])[\w.:]*")]
    private static partial Regex BareName();

    [GeneratedRegex(@"\G(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex Number();
}
