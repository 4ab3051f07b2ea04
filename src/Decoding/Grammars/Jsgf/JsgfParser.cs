namespace Readback.Decoding;

/// <summary>Reads the rules of a JSGF 1.0 grammar. The header and the grammar's name are optional.</summary>
internal sealed class JsgfParser
{
    private readonly JsgfLexer lexer;
    private Lexeme current;
    private int depth;

    private JsgfParser(string text, string source)
    {
        lexer = new JsgfLexer(text, source);
        current = lexer.Next();
    }

    public static RuleFile Parse(string text, string source) => new JsgfParser(text, source).ReadGrammar();

    /// <summary>Reads what would stand between a rule's = and its semicolon.</summary>
    public static Expansion ParseExpansion(string text, string source)
    {
        var parser = new JsgfParser(text, source);
        var expansion = parser.ReadChoice();
        return parser.current.Kind == LexemeKind.End ? expansion : throw parser.Unexpected("the end");
    }

    private static Mark MarkOf(Lexeme tag) => Mark.Parse(tag.Text)
        ?? throw new GrammarException(tag.Place, "a tag needs a slot name, as in {name} or {name=value}");

    private static Expansion ReferenceTo(Lexeme rule) => rule.Text switch
    {
        "NULL" => Expansion.Null,
        "VOID" => Expansion.Void,
        var name => new Expansion.Reference(name, rule.Place),
    };

    private static Expansion.Reference RangeOf(Lexeme range) => NumberRange.TryParse(range.Text, out _)
        ? new Expansion.Reference(range.Text, range.Place)
        : throw new GrammarException(range.Place, $"a range must go up, and its ends be within {NumberRange.Limit:N0} of zero");

    private RuleFile ReadGrammar()
    {
        if (current.Is("#JSGF"))
        {
            while (current.Kind == LexemeKind.Word)
                Take();
            Expect(';', "after the header");
        }

        var name = current.Is("grammar") ? ReadName() : null;
        var (imports, rules) = (new List<Import>(), new List<Rule>());
        while (current.Kind != LexemeKind.End)
        {
            if (current.Is("import"))
                imports.Add(ReadImport());
            else
                rules.Add(ReadRule());
        }

        return new RuleFile(rules) { Name = name, Imports = imports };
    }

    private string ReadName()
    {
        Take();
        var name = current.Kind == LexemeKind.Word ? Take().Text : throw Unexpected("the grammar's name");
        Expect(';', "after the grammar's name");
        return name;
    }

    private Import ReadImport()
    {
        Take();
        if (current.Kind != LexemeKind.RuleName || current.Text.LastIndexOf('.') is not (> 0 and var dot))
            throw Unexpected("a grammar and a rule, as in <numbers.small> or <numbers.*>");
        var name = Take();
        Expect(';', "after the import");
        return new Import(name.Text[..dot], name.Text[(dot + 1)..], name.Place);
    }

    private Rule ReadRule()
    {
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
        var weight = current is { Kind: LexemeKind.Weight, Place: var place } ? Alternative.WeightOf(Take().Text, place) : 1;
        List<Expansion> items = [ReadItem()];
        while (current.Kind is LexemeKind.Word or LexemeKind.Quoted or LexemeKind.RuleName || current.Is('(') || current.Is('['))
            items.Add(ReadItem());
        return new Alternative(Expansion.AllOf(items), weight);
    }

    private Expansion ReadItem()
    {
        var item = ReadPrimary();
        for (var operators = 0; current.Kind == LexemeKind.Tag || current.Is('*') || current.Is('+'); operators++)
        {
            CheckDepth(depth + operators);
            var suffix = Take();
            item = suffix.Kind == LexemeKind.Tag
                ? new Expansion.Marked(item, MarkOf(suffix))
                : new Expansion.Repeat(item, suffix.Is('*') ? 0 : 1, null);
        }

        return item;
    }

    private Expansion ReadPrimary() => current switch
    {
        { Kind: LexemeKind.Word } when NumberRange.HasShape(current.Text) => RangeOf(Take()),
        { Kind: LexemeKind.Word or LexemeKind.Quoted, Place: var place } => Expansion.Phrase(Take().Text, place),
        { Kind: LexemeKind.RuleName } => ReferenceTo(Take()),
        _ when current.Is('(') => ReadGroup(')'),
        _ when current.Is('[') => new Expansion.Repeat(ReadGroup(']'), 0, 1),
        _ => throw Unexpected("a word, a rule or a group"),
    };

    private Expansion ReadGroup(char closer)
    {
        CheckDepth(++depth);
        var opener = Take();
        var inside = ReadChoice();
        Expect(closer, $"to close the {opener} of line {opener.Place.Line}, column {opener.Place.Column}");
        depth--;
        return inside;
    }

    private void CheckDepth(int nesting)
    {
        if (nesting > Expansion.MaxDepth)
            throw Expansion.TooDeep(current.Place);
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
