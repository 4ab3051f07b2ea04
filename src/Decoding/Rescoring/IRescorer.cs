using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// A recogniser of any English, which gives a second opinion on commands and takes dictation. The package Readback.Moonshine has
/// one. Its audio is mono, at <see cref="Recognizer.SampleRate"/>, and at most 15 s long. Several threads may call it at once.
/// </summary>
public interface IRescorer
{
    /// <summary>How likely it is that each of some texts is all that was said.</summary>
    /// <param name="texts">The words of each, in lower case, and with no punctuation. A word may be a numeral.</param>
    /// <returns>
    /// For each text, the natural logarithm of each word's probability given those before it, and then that of ending there. Null
    /// if it has no opinion.
    /// </returns>
    float[][]? Score(ReadOnlyMemory<float> audio, IReadOnlyList<string[]> texts);

    /// <summary>
    /// What was said, with capitals and punctuation. It is empty if nothing was, and null if it has no opinion.
    /// </summary>
    string? Transcribe(ReadOnlyMemory<float> audio);

    /// <summary>
    /// The word that was said after some others, in audio that was just scored. By default it is taken from the transcript.
    /// </summary>
    /// <returns>That word in lower case. It is empty if nothing more was said, and null if it has no opinion.</returns>
    string? WordAfter(ReadOnlyMemory<float> audio, string[] words) =>
        Transcribe(audio) is { } text ? Spelling.WordsOf(text).Skip(words.Length).FirstOrDefault("") : null;
}
