namespace Readback.Speech.Synthesis;

/// <summary>What SSML calls the values of our enumerations. One that is not set has no name.</summary>
internal static class SsmlNames
{
    public static string? Of<T>(T value)
        where T : struct, Enum => Require.Defined(value).ToString() switch
        {
            "NotSet" => null,
            var name => name.Replace("Extra", "x-").ToLowerInvariant(),
        };

    public static string? Of(PromptBreak strength) =>
        Of<PromptBreak>(strength)?.Replace("small", "weak").Replace("large", "strong");

    /// <summary>The kind, and after a colon any format.</summary>
    public static string? Of(SayAs sayAs) => Require.Defined(sayAs) switch
    {
        SayAs.Text => null,
        SayAs.SpellOut => "characters",
        SayAs.NumberOrdinal => "ordinal",
        SayAs.NumberCardinal => "cardinal",
        SayAs.Time24 => "time:hms24",
        SayAs.Time12 => "time:hms12",
        SayAs.Date or SayAs.Time or SayAs.Telephone => Of<SayAs>(sayAs),

        // The rest are named for the fields of a date, in order.
        _ => $"date:{string.Concat(sayAs.ToString().Where(char.IsUpper)).ToLowerInvariant()}",
    };
}
