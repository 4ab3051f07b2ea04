namespace Readback.Cockpit;

/// <summary>The files that are embedded: the grammar, the aircraft and the page.</summary>
internal static class Resources
{
    public static Stream? Open(string name) => typeof(Resources).Assembly.GetManifestResourceStream(name);

    public static string ReadText(string name)
    {
        using var reader = new StreamReader(Open(name)!);
        return reader.ReadToEnd();
    }
}
