using System.Globalization;

namespace Readback.Decoding;

/// <summary>Reads the rules of a JSGF 1.0 grammar. The header and the grammar's name are optional.</summary>
internal sealed class JsgfParser
{
    private readonly JsgfLexer lexer;
    private Lexeme current;
    private string? grammarName;
    private int depth;

    private JsgfParser(string text, string source)
    {
        lexer = new JsgfLexer(text, source);
        current = lexer.Next();
    }

    public static List<Rule> Parse(string text, string source) => new JsgfParser(text, source).ReadGrammar();

    private static Expansion.Word WordOf(string text, Place place) => new(text.ToLowerInvariant().Replace('’', '\''), place);

    private static Mark.Slot SlotOf(Lexeme tag)
    {
        var parts = tag.Text.Split('=', 2, StringSplitOptions.TrimEntries);
        return parts[0].Length > 0
            ? new Mark.Slot(parts[0], parts.ElementAtOrDefault(1))
            : throw new GrammarException(tag.Place, "a tag needs a slot name, as in {name} or {name=value}");
    }

    private List<Rule> ReadGrammar()
    {
        if (current.Is("#JSGF"))
        {
            while (current.Kind == LexemeKind.Word)
                Take();
            Expect(';', "after the header");
        }

        if (current.Is("grammar"))
        {
            Take();
            grammarName = current.Kind == LexemeKind.Word ? Take().Text : throw Unexpected("the grammar's name");
            Expect(';', "after the grammar's name");
        }

        var rules = new List<Rule>();
        while (current.Kind != LexemeKind.End)
            rules.Add(ReadRule());
        return rules;
    }

    private Rule ReadRule()
    {
        if (current.Is("import"))
            throw new GrammarException(current.Place, "imports are not supported; copy the rules into this grammar");
        var isPublic = current.Is("public");
        if (isPublic)
            Take();

        var name = current is { Kind: LexemeKind.RuleName, Text.Length: > 0 }
            ? Take()
            : throw Unexpected("a rule name such as <command>");
        Expect('=', $"after {name}");
        var body = ReadChoice();
        Expect(';', $"at the end of {name}");
        return new Rule(name.Text, isPublic, body, name.Place);
    }

    private Expansion ReadChoice()
    {
        List<Alternative> alternatives = [ReadAlternative()];
        while (current.Is('|'))
        {
            Take();
            alternatives.Add(ReadAlternative());
        }

        return alternatives is [{ Weight: > 0 } only] ? only.Item : new Expansion.Choice(alternatives);
    }

    private Alternative ReadAlternative()
    {
        var weight = 1f;
        if (current.Kind == LexemeKind.Weight)
        {
            if (!float.TryParse(
                current.Text.Trim().TrimEnd('f', 'F'), NumberStyles.Float, CultureInfo.InvariantCulture, out weight)
                || !float.IsFinite(weight) || weight < 0)
                throw new GrammarException(current.Place, "a weight must be a number that is not negative, as in /2.5/");
            Take();
        }

        List<Expansion> items = [ReadItem()];
        while (current.Kind is LexemeKind.Word or LexemeKind.Quoted or LexemeKind.RuleName || current.Is('(') || current.Is('['))
            items.Add(ReadItem());
        return new Alternative(items is [var only] ? only : new Expansion.Sequence(items), weight);
    }

    private Expansion ReadItem()
    {
        var item = ReadPrimary();
        for (var operators = 0; current.Kind == LexemeKind.Tag || current.Is('*') || current.Is('+'); operators++)
        {
            CheckDepth(depth + operators);
            var suffix = Take();
            item = suffix.Kind == LexemeKind.Tag ? new Expansion.Marked(item, SlotOf(suffix)) : new Expansion.OneOrMore(item);
            item = suffix.Is('*') ? new Expansion.Optional(item) : item;
        }

        return item;
    }

    private Expansion ReadPrimary()
    {
        var place = current.Place;
        return current.Kind switch
        {
            LexemeKind.Word => WordOf(Take().Text, place),
            LexemeKind.Quoted => new Expansion.Sequence(
            [
                .. Take().Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(word => WordOf(word, place)),
            ]),
            LexemeKind.RuleName => ReferenceTo(Take().Text, place),
            _ when current.Is('(') => ReadGroup(')'),
            _ when current.Is('[') => new Expansion.Optional(ReadGroup(']')),
            _ => throw Unexpected("a word, a rule or a group"),
        };
    }

    private Expansion ReadGroup(char closer)
    {
        CheckDepth(++depth);
        var opener = Take();
        var inside = ReadChoice();
        Expect(closer, $"to close the {opener} of line {opener.Place.Line}, column {opener.Place.Column}");
        depth--;
        return inside;
    }

    private Expansion ReferenceTo(string name, Place place)
    {
        var dot = name.LastIndexOf('.');
        var isOwn = dot > 0 && $".{grammarName}".EndsWith($".{name[..dot]}", StringComparison.Ordinal);
        return name switch
        {
            "NULL" => new Expansion.Sequence([]),
            "VOID" => new Expansion.Choice([]),
            _ => new Expansion.Reference(isOwn ? name[(dot + 1)..] : name, place),
        };
    }

    private void CheckDepth(int nesting)
    {
        if (nesting > Expansion.MostDepth)
            throw new GrammarException(current.Place, $"this is nested deeper than the limit of {Expansion.MostDepth}");
    }

    private Lexeme Take()
    {
        var taken = current;
        current = lexer.Next();
        return taken;
    }

    private void Expect(char symbol, string where)
    {
        if (!current.Is(symbol))
            throw Unexpected($"'{symbol}' {where}");
        Take();
    }

    private GrammarException Unexpected(string wanted) => new(current.Place, $"expected {wanted}, but found {current}");
}
