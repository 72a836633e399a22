using System.Text.RegularExpressions;

namespace PerfModels.Tests.Manual;

/// <summary>Keeps the manual true: its code is an excerpt of code that CI runs, and its links lead somewhere.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
        [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)];

    [Fact]
    public void EveryCSharpBlockIsPartOfAnExampleOrATest()
    {
        string[] folders = [Repository.PathOf("docs/examples"), Repository.PathOf("tests/PerfModels.Tests/Manual")];
        string[] programs =
            [.. folders.SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)).Select(File.ReadAllText)
                .Select(Statements)];
        foreach (string page in Pages)
        {
            foreach (Match block in CSharpBlock().Matches(File.ReadAllText(page)))
            {
                string excerpt = Statements(block.Groups[1].Value);
                Assert.True(
                    programs.Any(program => program.Contains(excerpt, StringComparison.Ordinal)),
                    $"Nothing runs this block of {page}:\n{block}");
            }
        }
    }

    [Fact]
    public void EveryLinkLeadsToAFile()
    {
        foreach (string page in Pages)
        {
            foreach (Match link in LocalLink().Matches(File.ReadAllText(page)))
                Assert.True(
                    Path.Exists(Path.GetFullPath(Path.Combine(page, "..", link.Groups[1].Value))),
                    $"{page} links to {link}, which is missing.");
        }
    }

    private static string Statements(string code) => SpaceOrUsing().Replace(code, "");

    [GeneratedRegex(@"```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]+)(#[\w-]+)?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"^using [\w.]+;|\s", RegexOptions.Multiline)]
    private static partial Regex SpaceOrUsing();
}
