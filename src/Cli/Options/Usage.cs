using System.CommandLine;
using System.CommandLine.Parsing;
using Readback.Modeling;

namespace Readback.Cli;

/// <summary>
/// Finds what is wrong with a command line. A mistyped word comes first, since it tends to cause the other faults.
/// </summary>
internal static class Usage
{
    private const string SeeHelp = "Add --help to see the usage.";

    /// <summary>Whether it is a bare <c>readback</c> or <c>readback train</c>.</summary>
    public static bool LacksSubcommand(ParseResult parsed) =>
        parsed.CommandResult.Command.Subcommands.Count > 0 && parsed.Tokens.All(token => token.Type == TokenType.Command);

    public static string? Fault(ParseResult parsed) =>
        UnknownCommand(parsed) ?? UnknownOption(parsed)
        ?? (parsed.Errors is [var first, ..] ? $"{first.Message} {SeeHelp}" : null);

    /// <summary>The value that was given for an option or an argument, if the command has one of that name.</summary>
    public static string? ValueOf(ParseResult parsed, string name) => parsed.CommandResult.Children
        .Where(child => name == ((child as OptionResult)?.Option.Name ?? (child as ArgumentResult)?.Argument.Name))
        .SelectMany(child => child.Tokens)
        .FirstOrDefault()?.Value;

    private static string? UnknownCommand(ParseResult parsed)
    {
        var commands = parsed.CommandResult.Command.Subcommands;
        if (commands.Count == 0 || parsed.UnmatchedTokens is not [var word, ..] || word.StartsWith('-'))
            return null;
        return Unknown("command", word, Nearest(word, [.. commands.Select(command => command.Name), .. OptionNames(parsed)]));
    }

    /// <summary>
    /// The parser takes an unknown option for one more file, or one more word to say. With a single dash it may well be that, so
    /// it must then be close to a real option. After "--" nothing is an option.
    /// </summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        var tokens = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).ToList();
        foreach (var (index, token) in tokens.Index())
        {
            var word = token.Value.Split('=')[0];
            if (token.Type != TokenType.Argument || !LooksLikeOption(word)
                || (index > 0 && TakesValue(parsed, tokens[index - 1])))
                continue;
            var nearest = Nearest(word, OptionNames(parsed));
            if (nearest == word)
                return $"Option '{word}' must come after the command.";
            if (word[1] == '-' || parsed.UnmatchedTokens.Contains(token.Value) || (nearest is not null && !File.Exists(word)))
                return Unknown("option", word, nearest);
        }

        return null;
    }

    private static bool LooksLikeOption(string word) =>
        word is ['-', '-', >= 'a' and <= 'z' or >= 'A' and <= 'Z', ..] or ['-', >= 'a' and <= 'z', ..] && !word.Contains(' ');

    private static bool TakesValue(ParseResult parsed, Token token) => parsed.CommandResult.Command.Options
        .Any(option => option.Name == token.Value && option.Arity.MinimumNumberOfValues > 0);

    private static string[] OptionNames(ParseResult parsed) =>
        [.. parsed.CommandResult.Command.Options.Select(option => option.Name).Append("--help").Distinct()];

    private static string Unknown(string kind, string word, string? nearest) =>
        $"Unknown {kind} '{word}'. {(nearest is null ? SeeHelp : $"Did you mean '{nearest}'?")}";

    /// <summary>The closest name, if no more than half of the word is wrong.</summary>
    private static string? Nearest(string word, string[] names)
    {
        var typed = word.TrimStart('-').ToLowerInvariant();
        var (nearest, distance) = names.Select(name => (Name: name, Distance: Distance(typed, name.TrimStart('-'))))
            .MinBy(candidate => candidate.Distance);
        return distance <= typed.Length / 2.0 ? nearest : null;
    }

    /// <summary>
    /// In edits. Two letters that have changed places are one slip, and a missing or added ending is half of one.
    /// </summary>
    private static double Distance(string typed, string name)
    {
        var edits = EditDistance.Between(typed.ToCharArray(), name.ToCharArray());
        var isPrefix = name.StartsWith(typed, StringComparison.Ordinal) || typed.StartsWith(name, StringComparison.Ordinal);
        var isTransposed = edits == 2 && typed.Order().SequenceEqual(name.Order());
        return Math.Min(edits, isPrefix ? 0.5 : isTransposed ? 1 : edits);
    }
}
