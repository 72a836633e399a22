namespace PerfModels;

/// <summary>Arithmetic over named counts, such as <c>0x1B - 0x73</c>. It is parsed and never executed. Immutable and thread-safe.</summary>
/// <remarks>
/// It has numbers, names, + − * / and brackets. A bare name starts with a letter, '_' or "0x" and may hold digits, '.' and ':'; any
/// other goes in quotes, as in <c>"cache-misses"</c>. In a quoted name '*' stands for any text without a '.', and the matches are
/// summed: <c>"system.cpu*.numCycles"</c>. An absent name is an error, unless a '?' follows it to say that it then counts as 0.
/// </remarks>
public sealed class EventExpression
{
    private const int LongestText = 100_000;

    private readonly ImmutableArray<ExpressionToken> postfix, infix;
    private readonly string text;

    private EventExpression(string text, ExpressionParser parser)
    {
        (this.text, postfix, infix) = (text.Trim(), [.. parser.Postfix], [.. parser.Infix]);
        Names = [.. postfix.Where(token => token.Symbol == ExpressionToken.Variable).Select(token => token.Name).Distinct()];
    }

    /// <summary>The names and patterns that it reads, each once.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>Whether it only adds multiples of plain names, so that it means the same for counts as for rates.</summary>
    internal bool IsLinear =>
        !postfix.Any(token => token.Optional || IsPattern(token.Name))
        && Fold(token => token.Symbol == ExpressionToken.Variable ? 1 : 0, (symbol, left, right) => symbol switch
        {
            '*' => left + right,
            '/' => right == 0 ? left : 2,
            _ => Math.Max(left, right),
        }) == 1
        && Evaluate(token => 0) == 0;

    /// <summary>Parses an expression, in time linear in its length.</summary>
    /// <param name="text">Up to 100,000 characters.</param>
    /// <param name="maxDepth">The deepest nesting of brackets and signs, up to 1,000.</param>
    /// <exception cref="ArgumentException">It is malformed or past a limit. The message gives the position.</exception>
    public static EventExpression Parse(string text, int maxDepth = 64)
    {
        Require.InRange(Require.Name(text).Length, 1, LongestText, name: "The length of an expression");
        var parser = new ExpressionParser(text, Require.InRange(maxDepth, 0, 1000));
        parser.Parse();
        return new(text, parser);
    }

    /// <summary>The expression's value.</summary>
    /// <param name="values">The value of each name.</param>
    /// <exception cref="ArgumentException">A name is absent (the message lists the nearest), or a value is not finite.</exception>
    public double Evaluate(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        double result = Evaluate(token => LookUp(token, values));
        return double.IsFinite(result) ? result : throw new ArgumentException($"'{text}' divides by 0 or overflows.", nameof(values));
    }

    /// <summary>Writes the expression for another program. There are no spaces and no signs: <c>2 * -x</c> gives <c>2*(0-x)</c>.</summary>
    /// <param name="name">Writes a name or a pattern.</param>
    /// <param name="number">Writes a number, which is never negative.</param>
    public string Format(Func<string, string> name, Func<double, string> number)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(number);
        return string.Concat(infix.Select(token => token.Symbol switch
        {
            ExpressionToken.Constant => number(token.Number),
            ExpressionToken.Variable => name(token.Name),
            _ => token.Symbol.ToString(),
        }));
    }

    /// <summary>The text that was parsed.</summary>
    public override string ToString() => text;

    internal double Evaluate(Func<ExpressionToken, double> variable) =>
        Fold(token => token.Symbol == ExpressionToken.Constant ? token.Number : variable(token), (symbol, left, right) => symbol switch
        {
            '+' => left + right,
            '-' => left - right,
            '*' => left * right,
            _ => right == 0 ? double.NaN : left / right,
        });

    private static bool IsPattern(string name) => name.Contains('*', StringComparison.Ordinal);

    private static double LookUp(ExpressionToken token, IReadOnlyDictionary<string, double> values)
    {
        string[] found = values.ContainsKey(token.Name) ? [token.Name] : IsPattern(token.Name) ? Matches(token.Name, values.Keys) : [];
        if (found.Length == 0 && !token.Optional)
        {
            bool hyphenated = values.Keys.Any(known => known.StartsWith(token.Name + "-", StringComparison.OrdinalIgnoreCase));
            throw new ArgumentException(
                NameIndex.DescribeUnknown("event", token.Name, [.. values.Keys])
                    + (hyphenated ? " A name with a hyphen needs double quotes." : ""));
        }
        return found.Sum(name => double.IsFinite(values[name])
            ? values[name]
            : throw new ArgumentException(Invariant($"'{name}' is {values[name]}, and a number is needed.")));
    }

    // With as many dots in the name as in the pattern, no star can have matched one.
    private static string[] Matches(string pattern, IEnumerable<string> names)
    {
        string[] parts = pattern.Split('*');
        return [.. names.Where(name => name.AsSpan().Count('.') == pattern.AsSpan().Count('.') && Fits(name))];

        bool Fits(ReadOnlySpan<char> rest)
        {
            if (!rest.StartsWith(parts[0], StringComparison.OrdinalIgnoreCase)) return false;
            rest = rest[parts[0].Length..];
            foreach (string part in parts.AsSpan(1..^1))
            {
                int at = rest.IndexOf(part, StringComparison.OrdinalIgnoreCase);
                if (at < 0) return false;
                rest = rest[(at + part.Length)..];
            }
            return rest.EndsWith(parts[^1], StringComparison.OrdinalIgnoreCase);
        }
    }

    private T Fold<T>(Func<ExpressionToken, T> leaf, Func<char, T, T, T> combine)
    {
        Stack<T> stack = [];
        foreach (var token in postfix)
        {
            if (token.Symbol is ExpressionToken.Constant or ExpressionToken.Variable)
            {
                stack.Push(leaf(token));
                continue;
            }
            T right = stack.Pop();
            stack.Push(combine(token.Symbol, stack.Pop(), right));
        }
        return stack.Pop();
    }
}
