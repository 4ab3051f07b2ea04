using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Chooses among a word's pronunciations by its neighbours.</summary>
internal sealed class Pronouncer(Lexicon lexicon)
{
    /// <summary>Words that sound one way as a verb, and another way otherwise.</summary>
    private static readonly Dictionary<string, (string Verb, string Other)> Homographs = new()
    {
        ["live"] = ("L IH1 V", "L AY1 V"),
        ["lives"] = ("L IH1 V Z", "L AY1 V Z"),
        ["use"] = ("Y UW1 Z", "Y UW1 S"),
        ["close"] = ("K L OW1 Z", "K L OW1 S"),
        ["wind"] = ("W AY1 N D", "W IH1 N D"),
        ["winds"] = ("W IH1 N D Z", "W IH1 N D Z"),
        ["lead"] = ("L IY1 D", "L IY1 D"),
        ["tears"] = ("T EH1 R Z", "T IH1 R Z"),
        ["excuse"] = ("IH0 K S K Y UW1 Z", "IH0 K S K Y UW1 S"),
        ["record"] = ("R IH0 K AO1 R D", "R EH1 K ER0 D"),
        ["present"] = ("P R IY0 Z EH1 N T", "P R EH1 Z AH0 N T"),
        ["object"] = ("AH0 B JH EH1 K T", "AA1 B JH EH0 K T"),
        ["subject"] = ("S AH0 B JH EH1 K T", "S AH1 B JH IH0 K T"),
        ["project"] = ("P R AH0 JH EH1 K T", "P R AA1 JH EH0 K T"),
        ["progress"] = ("P R AH0 G R EH1 S", "P R AA1 G R EH2 S"),
        ["produce"] = ("P R AH0 D UW1 S", "P R OW1 D UW0 S"),
        ["conduct"] = ("K AH0 N D AH1 K T", "K AA1 N D AH0 K T"),
        ["permit"] = ("P ER0 M IH1 T", "P ER1 M IH2 T"),
        ["increase"] = ("IH0 N K R IY1 S", "IH1 N K R IY2 S"),
        ["decrease"] = ("D IH0 K R IY1 S", "D IY1 K R IY2 S"),
        ["perfect"] = ("P ER0 F EH1 K T", "P ER1 F IH0 K T"),
        ["desert"] = ("D IH0 Z ER1 T", "D EH1 Z ER0 T"),
    };

    /// <summary>Those of them that, at the start of a phrase, are orders.</summary>
    private static readonly string[] Imperatives =
    [
        "use", "close", "excuse", "record", "produce", "increase", "decrease", "permit",
    ];

    /// <param name="before">The word before, or empty at the start of a phrase.</param>
    /// <param name="after">The sounds of the word after, or none at the end.</param>
    public Phoneme[] Pronounce(string word, string before, Phoneme[] after)
    {
        if (lexicon.Overrides(word))
            return lexicon.Pronounce(word)[0];
        if (Homographs.TryGetValue(word, out var sounds))
            return Phoneme.ParseAll(IsVerb(word, before) ? sounds.Verb : sounds.Other);
        return word switch
        {
            "the" when after is [var next, ..] && next.Phone.IsVowel() => Phoneme.ParseAll("DH IY0"),
            "read" => Phoneme.ParseAll(
                FunctionWords.Of(before) == PartOfSpeech.Auxiliary || before is "he" or "she" or "it" ? "R EH1 D" : "R IY1 D"),
            "niner" => Phoneme.ParseAll("N AY1 N ER0"),
            _ => lexicon.Pronounce(word) is [var usual, ..] ? usual : [],
        };
    }

    private static bool IsVerb(string word, string before) => before switch
    {
        "" or "and" or "then" => Imperatives.Contains(word),
        "i" or "you" or "we" or "they" or "he" or "she" or "who" or "please" or "not" or "don't" => true,
        _ => FunctionWords.Of(before) is PartOfSpeech.To or PartOfSpeech.Modal,
    };
}
