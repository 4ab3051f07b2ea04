using System.Collections.ObjectModel;
using System.Globalization;
using Readback.Speech.AudioFormat;
using Readback.Synthesis;

namespace Readback.Speech.Synthesis;

/// <summary>One of the built-in voices.</summary>
public class VoiceInfo
{
    private readonly Func<Voice> load;
    private readonly string[] standsInFor;

    private VoiceInfo(VoiceGender gender, Func<Voice> load, string standsInFor)
    {
        (Gender, this.load, this.standsInFor) = (gender, load, standsInFor.Split(' '));
        AdditionalInfo = new Dictionary<string, string>
        {
            ["Age"] = $"{Age}",
            ["Gender"] = $"{Gender}",
            ["Language"] = "409",
            ["Name"] = Name,
            ["Vendor"] = "Readback",
        }.AsReadOnly();
    }

    public string Name => $"Readback {Gender}";

    /// <summary>What the library's SSML calls it.</summary>
    public string Id => SsmlNames.Of(Gender)!;

    public string Description => $"{Name} - English (United States)";

    public VoiceGender Gender { get; }

    public VoiceAge Age => VoiceAge.Adult;

    public CultureInfo Culture => English.Culture;

    public IDictionary<string, string> AdditionalInfo { get; }

    public ReadOnlyCollection<SpeechAudioFormatInfo> SupportedAudioFormats => new([SpeechAudioFormatInfo.Native]);

    /// <summary>
    /// The default one is first. Each stands in for the English voices of Windows that programs ask for by name.
    /// </summary>
    internal static IReadOnlyList<VoiceInfo> All { get; } =
    [
        new(VoiceGender.Female, () => Voice.Female, "Anna Catherine Eva Hazel Heera Helen Linda Mary Susan Zira ZiraPro"),
        new(VoiceGender.Male, () => Voice.Male, "David George James Mark Mike Ravi Richard Sam Sean"),
    ];

    internal Voice Voice => load();

    public override bool Equals(object? obj) => obj is VoiceInfo other && other.Gender == Gender;

    public override int GetHashCode() => Gender.GetHashCode();

    internal bool AnswersTo(string name) => name.Split(' ', ',', '(', ')') switch
    {
        ["Microsoft", .. var words] => words.Intersect(standsInFor).Any(),
        _ => name.Equals(Name, StringComparison.OrdinalIgnoreCase) || name.Equals(Id, StringComparison.OrdinalIgnoreCase),
    };
}

/// <summary>A voice, and whether a synthesiser may choose it.</summary>
public class InstalledVoice
{
    internal InstalledVoice(VoiceInfo voice) => VoiceInfo = voice;

    public VoiceInfo VoiceInfo { get; }

    public bool Enabled { get; set; } = true;

    public override bool Equals(object? obj) => obj is InstalledVoice other && other.VoiceInfo.Equals(VoiceInfo);

    public override int GetHashCode() => VoiceInfo.GetHashCode();
}
