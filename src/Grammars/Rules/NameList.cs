using System.Text.RegularExpressions;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Names as people type them, of which a rule matches any one. A slot around it gets the entry as it is spelled. An entry may
/// give synonyms and a value, as in <c>telly | the box => tv</c>.
/// </summary>
/// <param name="Source">What messages call the list. Its entries count as lines.</param>
internal sealed partial record NameList(string?[] Entries, string Source)
{
    /// <summary>Reads a file with one entry to a line.</summary>
    public static NameList Load(string path) =>
        new(InputFile.ReadText(path, RuleFile.MaxBytes).ReplaceLineEndings("\n").Split('\n'), path);

    /// <summary>An entry that cannot be said is left out, with a warning.</summary>
    public Expansion ToExpansion(Lexicon lexicon, List<string> warnings)
    {
        if (Array.TrueForAll(Entries, string.IsNullOrWhiteSpace))
            warnings.Add($"{Source}: the list is empty");
        var alternatives = new List<Alternative>(Entries.Length);
        foreach (var (index, entry) in Entries.Index())
        {
            if (string.IsNullOrWhiteSpace(entry))
                continue;
            var (names, value) = Split(entry.Trim());
            if (names.Length == 0)
                Warn($"'{Lexicon.Shortened(entry.Trim())}' is left out; write it as: name | synonym => value, "
                    + "or in double quotes");
            foreach (var name in names)
            {
                if (WordsOf(name, lexicon) is { } text)
                {
                    var words = new Expansion.Words(text, new Place(Source, index + 1, 1));
                    alternatives.Add(new Alternative(new Expansion.Marked(words, new Mark.Value(value))));
                }
                else
                {
                    Warn($"'{Lexicon.Shortened(name)}' cannot be pronounced, and is left out; add it to a lexicon");
                }
            }

            void Warn(string warning) => warnings.Add($"{Source}:{index + 1}: {warning}");
        }

        return new Expansion.Choice(alternatives);
    }

    /// <summary>With no value, the first name is the value. There are no names if an arrow is out of place.</summary>
    private static (string[] Names, string Value) Split(string entry)
    {
        if (entry[0] != '"' && !entry.AsSpan().ContainsAny('|', '>'))
            return ([entry], entry);
        var parts = Parts().Matches(entry);
        var texts = parts.Select(part => part.Has("quoted") ? part.Part("quoted") : part.Part("plain").Trim()).ToArray();
        var arrows = parts.Count(part => part.Has("arrow"));
        return arrows == 0 ? (texts, texts[0])
            : arrows == 1 && texts is [not "", _, ..] && parts[^2].Has("arrow") ? (texts[..^1], texts[^1])
            : ([], "");
    }

    /// <summary>
    /// Without the ornaments and the punctuation, which have no sound. Null if it has a word that cannot be said.
    /// </summary>
    private static string? WordsOf(string name, Lexicon lexicon)
    {
        if (Readings.ArePlain(name, lexicon))
            return name;
        if (lexicon.Overrides(Lexicon.Joined(name)))
            return Expansion.Spaced(name);

        var text = Expansion.Spaced(Ornaments().Replace(name, " ").Replace("&", " & ", StringComparison.Ordinal));
        if (text.Length is > 0 and <= Lexicon.MaxWordLength && text.All(sign => char.IsAsciiLetterOrDigit(sign) || sign == ' '))
            return text;
        var written = Readings.Of(text, lexicon);
        var sayable = written.FindAll(word => word.Spoken.Length > 0);
        return sayable.Count == 0 || written.Except(sayable).Any(word => word.Text.Any(char.IsLetterOrDigit))
            ? null
            : string.Join(' ', sayable.Select(word => word.Text));
    }

    // One name or value, and the sign after it.
    [GeneratedRegex(
        """\G(?=.)(?>\s*)(^(?<arrow>=>)\s|("(?<quoted>.*?)"\s*|(?<plain>.+?))(\s(\|\s|(?<arrow>=>)(\s|$))|$))""",
        TextCursor.Options | RegexOptions.Singleline)]
    private static partial Regex Parts();

    // The full stop of "No. 5" says that it is an abbreviation.
    [GeneratedRegex(@"[_""“”()\[\]{}|\p{Cs}\p{Cc}\p{So}\uFE0F\u200D-[°℃℉№]]|[,;:!?]+(?!\w)|\.+(?!\w| \d)")]
    private static partial Regex Ornaments();
}
