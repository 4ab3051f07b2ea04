using System.Diagnostics.CodeAnalysis;

namespace Readback.Speech.Synthesis;

/// <summary>A prompt that waits or is being spoken, with the voices and pronunciations that held when it was asked for.</summary>
/// <param name="Pronunciations">The lines of a lexicon.</param>
/// <param name="Raise">Takes its events, up to its completion, and must not wait for their handlers.</param>
[SuppressMessage("Design", "CA1001", Justification = "A source with no timer and no wait handle holds nothing to free.")]
internal sealed record QueuedPrompt(
    Prompt Prompt, VoiceInfo Voice, IReadOnlyList<VoiceInfo> EnabledVoices, string Pronunciations, Action<EventArgs> Raise)
{
    public CancellationTokenSource Cancellation { get; } = new();
}
