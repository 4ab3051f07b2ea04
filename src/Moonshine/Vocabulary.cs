using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Microsoft.ML.Tokenizers;

namespace Readback.Moonshine;

/// <summary>The model's tokens: Llama's byte-pair encoding, in which a mark stands for the space before a word.</summary>
internal sealed partial class Vocabulary
{
    public const int Start = 1, End = 2;

    private const string SpaceMark = "▁";

    private readonly BpeTokenizer tokenizer;
    private readonly string[] tokens;
    private readonly ILookup<string, int> byLetters;

    /// <param name="path">That of <c>tokenizer.json</c>.</param>
    public Vocabulary(string path)
    {
        using var file = File.OpenRead(path);
        var model = JsonSerializer.Deserialize(file, TokenizerJson.Default.TokenizerFile)!.Model;
        tokens = [.. model.Vocab.OrderBy(entry => entry.Value).Select(entry => entry.Key)];
        tokenizer = BpeTokenizer.Create(new BpeOptions(model.Vocab)
        {
            Merges = model.Merges.Select(pair => $"{pair[0]} {pair[1]}"),
            UnknownToken = tokens[0],
            PreTokenizer = new RegexPreTokenizer(Everything(), specialTokens: null),
        });
        var ids = Enumerable.Range(0, tokens.Length);
        byLetters = ids.ToLookup(id => tokens[id], StringComparer.OrdinalIgnoreCase);
        Punctuation = [.. ids.Where(id => tokens[id].TrimStart(SpaceMark[0]) is [_, ..] marks && marks.All(char.IsPunctuation))];
        Endings = [End, .. Punctuation.Where(id => tokens[id][0] is '.' or '?' or '!')];
        (FullStop, Space) = (Array.IndexOf(tokens, "."), Array.IndexOf(tokens, SpaceMark));
    }

    public int[] Punctuation { get; }

    /// <summary>Those that end a sentence.</summary>
    public int[] Endings { get; }

    public int FullStop { get; }

    public int Space { get; }

    public static bool IsOfWord(char character) => char.IsLetterOrDigit(character) || character == '\'';

    public int[] Encode(string word) => [.. tokenizer.EncodeToIds($" {word}".Replace(" ", SpaceMark, StringComparison.Ordinal))];

    /// <summary>A token, and those that differ from it only in case.</summary>
    public IEnumerable<int> InAnyCase(int id) => byLetters[tokens[id]];

    /// <summary>Whether a token belongs to the same word as the one before it.</summary>
    public bool ContinuesWord(int id) => id < tokens.Length && tokens[id].All(IsOfWord);

    public bool IsDigit(int id) => tokens[id] is [>= '0' and <= '9'];

    /// <summary>A rare character is spelled in bytes, as tokens such as <c>&lt;0xE2&gt;</c>.</summary>
    public string Decode(IEnumerable<int> ids) => Encoding.UTF8.GetString(
    [
        .. ids.Where(id => id > End && id < tokens.Length).SelectMany(id => tokens[id] is ['<', '0', 'x', .. var hex, '>']
            ? Convert.FromHexString(hex)
            : Encoding.UTF8.GetBytes(tokens[id].Replace(SpaceMark[0], ' '))),
    ]).Trim();

    /// <summary>By default the mark would be split from its word.</summary>
    [GeneratedRegex(".+")]
    private static partial Regex Everything();

    private sealed record TokenizerFile(BpeModel Model);

    private sealed record BpeModel(Dictionary<string, int> Vocab, string[][] Merges);

    [JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
    [JsonSerializable(typeof(TokenizerFile))]
    private sealed partial class TokenizerJson : JsonSerializerContext;
}
