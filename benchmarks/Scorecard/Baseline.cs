using System.ComponentModel;
using System.Diagnostics;

namespace PerfModels.Benchmarks;

/// <summary>Other programs that we are timed against. Their sources are in benchmarks/baselines.</summary>
internal static class Baseline
{
    public static string PathOf(string file) => Repository.PathOf($"benchmarks/baselines/{file}");

    /// <summary>Compiles <c>NAME.c</c> for this CPU and returns the program's path, or null where there is no gcc.</summary>
    public static string? CompileC(string name)
    {
        string program = Path.Combine(AppContext.BaseDirectory, $"baseline-{name}");
        return Succeeds("gcc", "--version") ? Compile() : null;

        string Compile()
        {
            Run("gcc", "-O3", "-march=native", PathOf($"{name}.c"), "-o", program, "-lm");
            return program;
        }
    }

    /// <summary>Whether a program is installed and exits with 0 on these arguments.</summary>
    public static bool Succeeds(string program, params string[] arguments)
    {
        try
        {
            return Execute(program, arguments).ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    /// <summary>Runs a program and returns its output, as lines of blank-separated words.</summary>
    public static string[][] Run(string program, params string[] arguments)
    {
        var (exitCode, output, errors) = Execute(program, arguments);
        return exitCode == 0
            ? [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))]
            : throw new InvalidOperationException($"{program} failed: {errors}");
    }

    private static (int ExitCode, string Output, string Errors) Execute(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, errors.Result);
    }
}
