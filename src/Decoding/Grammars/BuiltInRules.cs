namespace Readback.Decoding;

/// <summary>The rules that every grammar may use, and may replace with its own of the same name.</summary>
internal static class BuiltInRules
{
    /// <summary>The name of the rule for what may be said around a command.</summary>
    public const string Courtesy = "COURTESY";

    private const string Source = "built-in rules";

    private const string Courtesies = """
        /3/ (um | uh | er | ah | hmm) | /3/ okay | alright | well | so | now | hey | hi | hello | just
        | /3/ and | /2/ then | also | next | after that
        | /6/ please | kindly | /4/ (can | could | would | will) you | go ahead and | let's
        | (i want | i need | i'd like | i would like) you to
        | /2/ thanks [a lot] | /2/ thank you [very much] | cheers | for me | right (now | away)
        """;

    public static IReadOnlyList<Rule> All { get; } =
    [
        .. NumeralRules.All(),
        Named("GARBAGE", new Expansion.Repeat(new Expansion.Word(WordGraph.Garbage, new Place(Source, 1, 1)), 0, null)),
        Named(Courtesy, JsgfParser.ParseExpansion(Courtesies, Source)),
    ];

    private static Rule Named(string name, Expansion body) => new(name, IsPublic: false, body, new Place(Source, 1, 1));
}
