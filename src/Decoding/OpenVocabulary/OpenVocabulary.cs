using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Common words with their unigram probabilities: what a speaker may have said in place of a grammar's word.</summary>
internal sealed class OpenVocabulary
{
    private readonly Dictionary<string, float> byWord;

    /// <param name="words">The commonest first. All are in the dictionary.</param>
    public OpenVocabulary(string[] words, float[] logProbabilities)
    {
        (Words, LogProbabilities) = (words, logProbabilities);
        byWord = new Dictionary<string, float>(words.Zip(logProbabilities, KeyValuePair.Create));
    }

    public string[] Words { get; }

    public float[] LogProbabilities { get; }

    /// <summary>
    /// The log-probability of a word that is not listed. Most are names, and far rarer than the rarest that is.
    /// </summary>
    public float Unlisted => LogProbabilities[^1] - 2;

    public static OpenVocabulary Read(BinaryReader reader) => new(reader.ReadString().Split(' '), reader.ReadArray<float>());

    public float LogProbabilityOf(string word) => byWord.GetValueOrDefault(word, Unlisted);

    public void Write(BinaryWriter writer)
    {
        writer.Write(string.Join(' ', Words));
        writer.WriteArray(LogProbabilities);
    }
}
