using Readback.Synthesis;

namespace Readback.Cockpit;

/// <summary>A voice that the copilot can have.</summary>
internal sealed record VoiceChoice(string Name, Synthesizer Synthesizer);

/// <summary>
/// The voices to choose from: the built-in ones, and any that were named at the start. The first is the clearest in noise.
/// </summary>
internal sealed class VoiceCatalog
{
    private static readonly SpeechOptions Pilot = new() { IsRadio = true };

    private readonly Synthesizer female = new(lexicon: Phrasebook.Lexicon);

    public VoiceCatalog(IEnumerable<string> files)
    {
        All =
        [
            new("male", new Synthesizer(Voice.Male, Phrasebook.Lexicon)),
            new("female", female),
            .. files.Select(file =>
                new VoiceChoice(Path.GetFileNameWithoutExtension(file), new Synthesizer(Voice.Load(file), Phrasebook.Lexicon))),
        ];
        Chosen = All[0];
    }

    public VoiceChoice[] All { get; }

    public VoiceChoice Chosen { get; set; }

    /// <summary>A phrase as a synthetic pilot would say it; null if it has no word that can be said.</summary>
    public float[]? AsPilot(string phrase) => female.ToWords(phrase, Pilot).Any() ? female.Speak(phrase, Pilot) : null;
}
