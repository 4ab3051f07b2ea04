namespace Readback.Synthesis;

/// <summary>A rough part of speech. Only content words take an accent. Voices store these numbers.</summary>
internal enum WordClass : byte
{
    None,
    Content,
    Determiner,
    Preposition,
    To,
    Conjunction,
    Modal,
    Auxiliary,
    Pronoun,
    Interrogative,
}

/// <summary>Knows the function words.</summary>
internal static class WordClasses
{
    private static readonly Dictionary<string, WordClass> FunctionWords = new (WordClass Class, string Words)[]
    {
        (WordClass.Determiner, "a an the this these those some any each every my your his her its our their"),
        (
            WordClass.Preposition,
            "of in for on with at by from as into onto upon about than through over under between before after without among"),
        (WordClass.To, "to"),
        (WordClass.Conjunction, "and but or nor that if because while although though unless until since whether"),
        (WordClass.Modal, "will would shall should can could may might must"),
        (WordClass.Auxiliary, "is am are was were be been has have had do does did"),
        (
            WordClass.Pronoun,
            "i you he she it we they me him us them there i'm i'll i've i'd it's he's she's we're you're they're"),
        (WordClass.Interrogative, "who whom whose what which when where why how what's where's who's how's"),
    }.SelectMany(group => group.Words.Split(' ').Select(word => (word, group.Class))).ToDictionary();

    public static WordClass Of(string word) => FunctionWords.GetValueOrDefault(word, WordClass.Content);
}
