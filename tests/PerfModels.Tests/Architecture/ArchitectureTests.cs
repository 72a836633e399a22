using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using PerfModels.Charts;
using PerfModels.Formats;

namespace PerfModels.Tests.Architecture;

/// <summary>Holds the rules of docs/architecture.md against the compiled assemblies.</summary>
public partial class ArchitectureTests
{
    private static readonly Assembly[] Core = [typeof(TabularResult).Assembly, typeof(JobDemands).Assembly];
    private static readonly Assembly[] Packages = [.. Core, typeof(ReadOptions).Assembly, typeof(ResultChart).Assembly];
    private static readonly Type[] CoreTypes = [.. Core.SelectMany(assembly => assembly.GetTypes())];
    private static readonly Type[] PublicTypes = [.. Packages.SelectMany(assembly => assembly.GetExportedTypes())];

    // Besides itself, the root namespace and Numerics.
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Numa"] = ["Mva"],
        ["ForkJoin"] = ["Mva"],
        ["Scaling"] = ["Mva"],
        ["FollowerCore"] = ["Caches"],
        ["Placement"] = ["Bfo", "Numa", "Power", "Mva"],
    };

    [Fact]
    public void DependenciesPointOneWay()
    {
        (string From, string To)[] uses =
        [
            .. CoreTypes.SelectMany(type => CompiledCode.TypesUsedBy(type).Select(used => (From: Area(type), To: Area(used))))
                .Where(use => use.To is not ("" or "Numerics") && use.From != use.To).Distinct(),
        ];
        Assert.Contains(("Numa", "Mva"), uses);
        Assert.All(uses, use => Assert.Contains(use.To, MayUse.GetValueOrDefault(use.From, [])));
    }

    [Fact]
    public void TheCoreDependsOnlyOnTheRuntimeAndMathNet() =>
        Assert.All(
            Core.SelectMany(assembly => assembly.GetReferencedAssemblies()),
            used => Assert.Matches(@"^(System\.|MathNet\.Numerics$|PerfModels\.Numerics$)", used.Name));

    [Fact]
    public void TheCoreTouchesNoFileConsoleClockOrEnvironment()
    {
        Assert.NotEmpty(ImpureUses(typeof(ReadOptions).Assembly.GetTypes()));
        Assert.Empty(ImpureUses(CoreTypes));
    }

    [Fact]
    public void NoPackageHasAMutableStatic() =>
        Assert.Empty(
            from type in Packages.SelectMany(assembly => assembly.GetTypes())
            where !IsGenerated(type)
            from field in type.GetFields(CompiledCode.Declared)
            where field is { IsStatic: true, IsInitOnly: false, IsLiteral: false }
            select $"{type}.{field.Name}");

    [Fact]
    public void EveryNamespaceCanBeImportedAtOnce()
    {
        Assembly[] runtime = [typeof(object).Assembly, typeof(Enumerable).Assembly, typeof(Queue<>).Assembly, typeof(HttpClient).Assembly];
        var implicitlyImported = runtime.Distinct().SelectMany(assembly => assembly.GetExportedTypes())
            .Where(type => ImplicitUsings().IsMatch(type.Namespace ?? ""));
        var ours = PublicTypes.Where(type => !type.IsNested).Select(type => type.Name).ToArray();
        string[] others = [.. implicitlyImported.Where(type => !type.IsNested).Select(type => type.Name), .. PublicTypes.Select(Area)];
        Assert.Empty(ours.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key).Concat(ours.Intersect(others)));
    }

    [Fact]
    public void OptionsAreSealedRecordsWithDefaults() =>
        Assert.All(PublicTypes.Where(type => type.Name.EndsWith("Options", StringComparison.Ordinal)), type =>
        {
            Assert.True(type.IsSealed && type.GetMethod("<Clone>$") is not null, $"{type} is no sealed record.");
            Assert.NotNull(type.GetConstructor([]));
        });

    [Fact]
    public void TheSameArgumentHasTheSameNameAndPlace() =>
        Assert.Empty(
            from type in PublicTypes
            from method in type.GetMembers().OfType<MethodBase>().Where(method => method.DeclaringType == type && method.Name != "Equals")
            where !method.Name.StartsWith("op_", StringComparison.Ordinal) && !method.Name.StartsWith("set_", StringComparison.Ordinal)
            from parameter in method.GetParameters()
            let expected = ConventionalName(parameter.ParameterType)
            let isLast = parameter.Position == method.GetParameters().Length - 1
            where expected is not null && (parameter.Name != expected || (expected == "cancellationToken" && !isLast))
            select $"{type.Name}.{method.Name}({parameter.Name})");

    private static string? ConventionalName(Type type) =>
        type == typeof(CancellationToken) ? "cancellationToken"
        : type.Name.StartsWith("IProgress", StringComparison.Ordinal) ? "progress"
        : type.Name.EndsWith("Workspace", StringComparison.Ordinal) ? "workspace"
        : type.Name.EndsWith("Options", StringComparison.Ordinal) ? "options"
        : null;

    private static string Area(Type type) => type.Namespace?.Split('.') is ["PerfModels", var area, ..] ? area : "";

    private static bool IsGenerated(Type? type) =>
        type is not null && (type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false) || IsGenerated(type.DeclaringType));

    private static IEnumerable<string> ImpureUses(IEnumerable<Type> types) =>
        from type in types
        where type.Namespace != "System.Text.RegularExpressions.Generated" // It reads the process-wide match timeout.
        from member in CompiledCode.MembersUsedBy(type)
        let name = $"{member.DeclaringType?.FullName}.{member.Name}" + (member is MethodBase m && m.GetParameters().Length == 0 ? "()" : "")
        where Impure().IsMatch(name)
        select $"{type} uses {name}";

    // Iterators ask for the thread's id, and the parallel simulator for the number of cores; neither changes a result.
    [GeneratedRegex("""
        ^System\.(IO\.(File|Directory|Path|Drive|Stream)|Console\.|Net\.(?!WebUtility)|DateTime|TimeProvider|AppContext
          |Diagnostics\.(Stopwatch|Process|Trace)|Environment\.(?!get_CurrentManagedThreadId|get_ProcessorCount)|Guid\.NewGuid
          |Random\.(get_Shared|\.ctor\(\))|Globalization\.CultureInfo\.[gs]et_Current)
        |^MathNet\.Numerics\.(Control\.|Random\.\w+\.(\.ctor\(\)|get_Default)|Random\.RandomSeed)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Impure();

    [GeneratedRegex(@"^System(\.(Collections\.Generic|IO|Linq|Net\.Http|Threading|Threading\.Tasks))?$")]
    private static partial Regex ImplicitUsings();
}
