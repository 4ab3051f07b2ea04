namespace Readback.Benchmarks;

/// <summary>Where the repository and the recordings are.</summary>
internal static class Places
{
    public static string Repository { get; } = Above(AppContext.BaseDirectory);

    /// <summary>The folder "shared" beside the repository, unless READBACK_SHARED names another.</summary>
    public static string Shared { get; } = Environment.GetEnvironmentVariable("READBACK_SHARED")
        ?? Path.GetFullPath(Path.Combine(Repository, "..", "shared"));

    /// <summary>The command-line tool that was built with this program, unless READBACK_TOOL names another.</summary>
    public static string Tool { get; } = Environment.GetEnvironmentVariable("READBACK_TOOL") ?? Path.Combine(
        AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "readback.exe" : "readback");

    /// <summary>
    /// The tool as users get it, compiled ahead. It is published at the first use, unless READBACK_TOOL names one.
    /// </summary>
    public static string PublishedTool => field ??= Environment.GetEnvironmentVariable("READBACK_TOOL") ?? Publish();

    /// <summary>Where the tests and suites look for the rescorer's model.</summary>
    public static string Rescorer => Cache("moonshine");

    public static string Data(string name) => Path.Combine(Shared, "data", name);

    public static string GrammarFile(string name) => Path.Combine(Shared, "grammars", $"{name}.gram");

    /// <summary>The manual's charts are of the defaults, so those of another model, or of the rescorer, go elsewhere.</summary>
    public static string Image(string name) =>
        DevData.Options is { Model: null, Rescorer: null } ? Path.Combine(Repository, "docs", "images", name) : Cache(name);

    /// <summary>For what is slow to make and can be made again.</summary>
    public static string Cache(string name) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(Repository, "artifacts", "cache")).FullName, name);

    private static string Above(string folder) =>
        File.Exists(Path.Combine(folder, "Realtime.sln"))
            ? folder
            : Above(Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("Run this inside the repository."));

    private static string Publish()
    {
        var folder = Cache("tool");
        Subprocess.Run("dotnet", ["publish", Path.Combine(Repository, "src", "Cli"), "--output", folder]).OrThrow();
        return Path.Combine(folder, Path.GetFileName(Tool));
    }
}
