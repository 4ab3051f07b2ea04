using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Cli;

/// <summary>The kinds of option and argument that several commands take.</summary>
internal static class Arguments
{
    public static Option<bool> Json() => new("--json") { Description = "Print each result as one line of JSON." };

    public static Option<string> Lexicon() => Path("--lexicon", "Your own pronunciations, in lines such as: jdam = jay dam");

    /// <summary>The lexicon that an option names; null if it was not given.</summary>
    public static Lexicon? LoadLexicon(ParseResult parsed, Option<string> option)
    {
        var lexicon = parsed.GetValue(option) is { } path ? Modeling.Lexicon.Load(path) : null;
        if (lexicon is { IsEmpty: true })
            Messages.Warning($"{parsed.GetValue(option)}: the lexicon is empty");
        return lexicon;
    }

    public static Option<string> Model() => Path("--model", "An acoustic model to use instead of the built-in one.");

    public static Option<string> Microphone() =>
        new("--device") { Description = "Part of the microphone's name.", HelpName = "name" };

    public static Option<string> Speaker() => new("--speaker") { Description = "Part of the speaker's name.", HelpName = "name" };

    public static Option<string> Voice() => Path("--voice", "female (the default), male, or a voice's file.");

    public static Option<string> Styles() => Path("--styles", "Styles to use instead of the built-in ones.");

    public static Option<int> Seed() => new("--seed") { Description = "The same seed gives the same sound." };

    public static Option<float> Intensity() => Number("--intensity", "How far to go toward the style.", 1f, 0, 1);

    public static Option<SpeakingStyle> Style(bool withAuto) =>
        Choice(
            "--style",
            "The manner of speaking.",
            [.. Enum.GetValues<SpeakingStyle>().Where(style => withAuto || style != SpeakingStyle.Auto)]);

    public static Option<string> Path(string name, string description, bool required = false) =>
        new(name) { Description = description, HelpName = "path", Required = required };

    public static Option<string[]> Paths(string name, string description) =>
        new(name) { Description = description, HelpName = "path", AllowMultipleArgumentsPerToken = true, CustomParser = Matches };

    public static Argument<string[]> Files(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.OneOrMore, CustomParser = Matches };

    /// <summary>One of some named values, the first by default.</summary>
    public static Option<T> Choice<T>(string name, string description, T[] values)
        where T : struct, Enum
    {
        var names = Array.ConvertAll(values, NameOf);
        return new Option<T>(name)
        {
            Description = $"{description} [default: {names[0]}]",
            HelpName = string.Join('|', names),
            CustomParser = result =>
            {
                var given = result.Tokens[0].Value;
                var index = Array.IndexOf(names, given.ToLowerInvariant());
                if (index < 0)
                    result.AddError($"Option '{name}' must be one of {string.Join(", ", names)}, not '{given}'.");
                return values[Math.Max(0, index)];
            },
        };
    }

    public static Option<T> Number<T>(string name, string description, T byDefault, T min, T max)
        where T : struct, INumber<T> => new(name)
        {
            Description = $"{description} From {min} to {max}.",
            HelpName = "n",
            DefaultValueFactory = _ => byDefault,
            CustomParser = result =>
            {
                if (!T.TryParse(result.Tokens[0].Value, null, out var value) || !(value >= min && value <= max))
                    result.AddError($"Option '{name}' must be a number from {min} to {max}.");
                return value;
            },
        };

    /// <param name="wanted">What to say that it must be, when <paramref name="parse"/> gives null.</param>
    public static Option<T?> Parsed<T>(string name, string description, string wanted, Func<string, T?> parse)
        where T : class => new(name)
        {
            Description = description,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"Option '{name}' must be {wanted}.");
                return value;
            },
        };

    public static string NameOf<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    /// <summary>The files named, with each folder replaced by the files in it.</summary>
    public static string[] Expand(IEnumerable<string>? paths) =>
        [.. (paths ?? []).SelectMany(
            path => Directory.Exists(path) ? Directory.GetFiles(path).Order(StringComparer.Ordinal).ToArray() : [path])];

    /// <summary>
    /// No shell on Windows expands <c>*.wav</c>. A pattern that matches nothing stays, to be reported as missing.
    /// </summary>
    private static string[] Matches(ArgumentResult result) =>
        [.. result.Tokens.SelectMany(token => FilesMatching(token.Value).DefaultIfEmpty(token.Value))];

    private static IEnumerable<string> FilesMatching(string pattern)
    {
        var (folder, name) = (System.IO.Path.GetDirectoryName(pattern), System.IO.Path.GetFileName(pattern));
        if (!name.AsSpan().ContainsAny('*', '?') || File.Exists(pattern))
            return [];
        var place = new DirectoryInfo(folder is [_, ..] ? folder : ".");
        return (place.Exists ? place.GetFiles(name, new EnumerationOptions()) : [])
            .Select(file => System.IO.Path.Join(folder, file.Name)).Order(StringComparer.Ordinal);
    }
}
