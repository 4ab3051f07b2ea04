using System.Text.RegularExpressions;

namespace Readback.Decoding;

/// <summary>
/// Turns the tags of one SRGS item into marks. No script is run: of SISR 1.0 and Microsoft's older form, it knows assignments
/// of a constant, or of a rule's value, to the result or to one of its properties.
/// </summary>
internal sealed partial class SemanticTags(bool areLiterals)
{
    private const string Quoted = """["'“‘](?<fixed>[^"“”]*)["'”’]""";

    private int marksAround;

    /// <summary>Adds a tag's marks to the items before it.</summary>
    public void Apply(string tag, List<Expansion> items, Place place)
    {
        if (areLiterals)
        {
            items.Add(new Expansion.Marked(Expansion.Null, new Mark.Value(tag.Trim() is [_, ..] literal ? literal : null)));
            return;
        }

        foreach (var statement in Statements().Matches(tag).Select(match => match.Value.Trim()).Where(text => text != ""))
        {
            if (!TryAssign(statement, items, place))
                throw new GrammarException(place, $"the script '{statement}' is not supported; a tag may only assign a value");
        }
    }

    [GeneratedRegex("""("[^"]*"|'[^']*'|[^;\n])+""", RegexOptions.NonBacktracking)]
    private static partial Regex Statements();

    [GeneratedRegex("""^(out|\$)(\.(?!_value\b)(?<slot>\w+)|\[["'](?<slot>\w[\w -]*)["']\])?(\._value)?\s*=\s*(?<value>.+)$""")]
    private static partial Regex Assignment();

    [GeneratedRegex($"^({Quoted}|(?<fixed>-?[0-9]+(\\.[0-9]+)?|true|false))$")]
    private static partial Regex Constant();

    [GeneratedRegex(
        """^((rules|meta)(\.latest\(\)|\.(?<rule>\w+)|\[["'](?<rule>[^"']+)["']\])|\$\$|\$(?<rule>\w+))(\.(?<part>\w+))?$""")]
    private static partial Regex RuleValue();

    private bool TryAssign(string statement, List<Expansion> items, Place place)
    {
        if (Assignment().Match(statement) is not { Success: true, Groups: var sides })
            return false;
        var (slot, value) = (sides["slot"].Success ? sides["slot"].Value : null, sides["value"].Value);
        if (value is "{}" or "new Object()" or "\"\"" or "''")
            return true;
        if (Constant().Match(value) is { Success: true } constant)
        {
            items.Add(new Expansion.Marked(Expansion.Null, MarkOf(constant.Groups["fixed"].Value.Trim())));
            return true;
        }

        if (RuleValue().Match(value) is not { Success: true, Groups: var source })
            return false;

        // Slots are flat, so a property that is handed up under its own name is there already.
        if (source["part"].Value is not ("" or "text" or "_value") and var part)
            return part == slot;
        MarkRule(source["rule"].Value, MarkOf(null), items, place);
        return true;

        Mark MarkOf(string? constant) => slot is null ? new Mark.Value(constant) : new Mark.Slot(slot, constant);
    }

    /// <param name="rule">Empty for whichever came last.</param>
    private void MarkRule(string rule, Mark mark, List<Expansion> items, Place place)
    {
        if (++marksAround > Expansion.MaxDepth)
            throw Expansion.TooDeep(place);
        var last = items.FindLastIndex(item => item.References().Exists(IsMeant));
        if (last < 0)
            throw new GrammarException(place, "a tag can only take the value of a <ruleref> that comes before it in its item");
        items[last] = items[last].Replace(use => IsMeant(use) ? new Expansion.Marked(use, mark) : use);

        bool IsMeant(Expansion.Reference use) => rule.Length == 0 || use.Name == rule;
    }
}
