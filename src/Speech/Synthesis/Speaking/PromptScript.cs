using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Readback.Dsp;
using Readback.Synthesis;

namespace Readback.Speech.Synthesis;

/// <summary>
/// A prompt as the library is given it. The library plays no recordings and tells of no change of voice, so marks of our own
/// stand in the SSML for those. Nor does it know Microsoft's phonetic alphabets, or read lexicons that a prompt names.
/// </summary>
internal sealed partial class PromptScript
{
    /// <summary>A character for private use, which no bookmark of a program's begins with.</summary>
    private const char OwnMark = '\uE000';

    /// <summary>It keeps the words on each side of a recording out of one phrase.</summary>
    private const string PhraseBreak = "<break time=\"1ms\"/>";

    private readonly Prompt prompt;
    private readonly IReadOnlyList<VoiceInfo> enabledVoices;
    private readonly Stack<VoiceInfo> voices = [];
    private readonly StringBuilder text = new();
    private readonly List<Direction> directions = [];

    /// <summary>From each of these places in the script on, the prompt's own text is this much further on.</summary>
    private readonly List<(int From, int Shift)> shifts = [(0, 0)];

    private int copied;

    /// <summary>How many audio elements, whose content is not to be said, are open.</summary>
    private int skippedDepth;

    /// <exception cref="NotSupportedException">It has another language, or audio that is not in a file.</exception>
    public PromptScript(Prompt prompt, VoiceInfo voice, IReadOnlyList<VoiceInfo> enabledVoices)
    {
        (this.prompt, this.enabledVoices) = (prompt, enabledVoices);
        voices.Push(voice);
        foreach (var tag in prompt.IsSsml ? Markup().Matches(prompt.Text) : Enumerable.Empty<Match>())
            Rewrite(tag);
        Text = text.Append(prompt.Text.AsSpan(copied)).ToString();
    }

    public string Text { get; }

    /// <summary>The lines of the lexicons that it names.</summary>
    public string Pronunciations { get; private set; } = "";

    /// <summary>What one of our own marks stands for. Null for any other cue.</summary>
    public Direction? DirectionAt(SpeechCue cue) =>
        cue is { IsMark: true, Text: [OwnMark, .. var digits] } && int.TryParse(digits, out var index)
            ? directions.ElementAtOrDefault(index)
            : null;

    /// <summary>Where a word is in the prompt as the program wrote it.</summary>
    public int StartOf(SpeechCue cue)
    {
        var found = shifts.BinarySearch((cue.TextStart, int.MaxValue));
        return cue.TextStart + shifts[~found - 1].Shift;
    }

    public string WrittenText(SpeechCue cue) => Text.Substring(cue.TextStart, cue.TextLength) is var written && prompt.IsSsml
        ? WebUtility.HtmlDecode(Markup().Replace(written, ""))
        : written;

    /// <summary>Comments and character data are matched too, so that nothing in them is taken for a tag.</summary>
    [GeneratedRegex(
        """<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(?<end>/)?(?<name>[\w:-]+)(?:[^<>"']|"[^"<]*"|'[^'<]*')*>""",
        RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Markup();

    [GeneratedRegex("""(?<name>[\w:-]+)\s*=\s*(?:"(?<value>[^"]*)"|'(?<value>[^']*)')""", RegexOptions.NonBacktracking)]
    private static partial Regex Attributes();

    [GeneratedRegex("^(x-(microsoft-)?)?(sapi|ups)$", RegexOptions.IgnoreCase)]
    private static partial Regex MicrosoftAlphabet();

    private static string? Attribute(Match tag, string name) => WebUtility.HtmlDecode(
        Attributes().Matches(tag.Value).FirstOrDefault(one => one.Groups["name"].Value == name)?.Groups["value"].Value);

    private void Rewrite(Match tag)
    {
        var name = tag.Groups["name"].Value.Split(':')[^1];
        var (isEnd, isEmpty) = (tag.Groups["end"].Success, tag.ValueSpan.EndsWith("/>"));
        if (skippedDepth > 0)
        {
            skippedDepth += name != "audio" || isEmpty ? 0 : isEnd ? -1 : 1;
            if (skippedDepth == 0)
                SkipThrough(tag);
            return;
        }

        if (name.Length > 0)
            English.Require(Attribute(tag, "xml:lang") ?? "");
        if (name == "audio" && !isEnd && FindRecording(tag, hasFallback: !isEmpty) is { } path)
        {
            Replace(tag, PhraseBreak + MarkFor(new Direction(Recording: path)) + PhraseBreak);
            skippedDepth = isEmpty ? 0 : 1;
        }
        else if (name == "voice" && isEnd && voices.Count > 1)
        {
            voices.Pop();
            Replace(tag, "</voice>" + MarkFor(new Direction(Voice: voices.Peek())));
        }
        else if (name == "voice" && !isEnd && !isEmpty)
        {
            voices.Push(ChooseVoice(Attribute(tag, "name") ?? "", Attribute(tag, "gender")));
            Replace(tag, $"<voice name=\"{voices.Peek().Id}\">" + MarkFor(new Direction(Voice: voices.Peek())));
        }
        else if (name == "phoneme" && Attribute(tag, "alphabet") is { } alphabet && MicrosoftAlphabet().IsMatch(alphabet))
        {
            var sounds = WebUtility.HtmlEncode(Phones.ToArpabet(Attribute(tag, "ph") ?? "", alphabet));
            Replace(tag, $"<{tag.Groups["name"]} alphabet=\"arpabet\" ph=\"{sounds}\"{(isEmpty ? "/" : "")}>");
        }
        else if (name == "lexicon" && Attribute(tag, "uri") is { } uri)
        {
            Pronunciations += PronunciationLexicon.Read(Documents.PathOf(uri, prompt.Path));
        }
    }

    private VoiceInfo ChooseVoice(string name, string? gender) =>
        enabledVoices.FirstOrDefault(voice => voice.AnswersTo(name))
        ?? enabledVoices.FirstOrDefault(voice => SsmlNames.Of(voice.Gender) == gender)
        ?? voices.Peek();

    /// <summary>Null if it cannot be played, and the element's text is to be said instead.</summary>
    private string? FindRecording(Match tag, bool hasFallback)
    {
        try
        {
            var source = Attribute(tag, "src") ?? throw new FormatException("SSML: <audio> needs the attribute 'src'");
            var path = Documents.PathOf(source, prompt.Path);
            if (!File.Exists(path))
                throw new FileNotFoundException($"{path}: there is no such file", path);
            MonoAudio.Open(path).Dispose();
            return path;
        }
        catch (Exception error) when (hasFallback && error is IOException or ReadbackException or NotSupportedException)
        {
            return null;
        }
    }

    private string MarkFor(Direction direction)
    {
        directions.Add(direction);
        return $"<mark name=\"{OwnMark}{directions.Count - 1}\"/>";
    }

    private void Replace(Match tag, string markup)
    {
        text.Append(prompt.Text.AsSpan(copied..tag.Index)).Append(markup);
        SkipThrough(tag);
    }

    private void SkipThrough(Match tag)
    {
        copied = tag.Index + tag.Length;
        shifts.Add((text.Length, copied - text.Length));
    }

    /// <summary>A voice to tell of, or a file to play.</summary>
    internal sealed record Direction(VoiceInfo? Voice = null, string? Recording = null);
}
