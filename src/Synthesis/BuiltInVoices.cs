namespace Readback.Synthesis;

/// <summary>The voices that ship in the library, by name. Each is loaded when it is first used.</summary>
internal static class BuiltInVoices
{
    /// <summary>Each is named for its gender, so that SSML finds it by either attribute.</summary>
    private static readonly Dictionary<string, Lazy<ParametricVoice>> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["female"] = Embedded("english.voice"),
        ["male"] = Embedded("english-male.voice"),
    };

    public static ParametricVoice Default => ByName["female"].Value;

    public static Voice? Find(string name) => ByName.GetValueOrDefault(name)?.Value;

    private static Lazy<ParametricVoice> Embedded(string resource) =>
        new(() => ParametricVoice.Format.LoadEmbedded(resource, ParametricVoice.Read));
}
