namespace Readback.Actions;

/// <summary><c>type</c>: text, such as a dictated slot. No value can press a key that is not a character's.</summary>
internal sealed class TypeStep : IStep
{
    private const int MaxCharacters = 20_000;

    private readonly Template text;

    public TypeStep(YamlValue value, Scope scope)
    {
        scope.Resources.Add(Keyboard.Resource);
        text = scope.Spoken(value);
    }

    public IEnumerable<Effect> Plan(Func<string, string?> slots)
    {
        var typed =
            text.Fill(slots, value => string.Concat(value.Select(character => char.IsControl(character) ? ' ' : character)));
        yield return typed.Length > MaxCharacters
            ? throw new ActionException($"this is over the limit of {MaxCharacters} characters to type")
            : new Effect($"type \"{typed}\"", Keyboard.Resource, (runner, stop) => runner.Keyboard.TypeAsync(typed, stop));
    }
}
