using System.Runtime.CompilerServices;

namespace Readback.Speech;

/// <summary>Checks of arguments that give the argument back.</summary>
internal static class Require
{
    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    public static string NotEmpty(string? value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        ArgumentException.ThrowIfNullOrEmpty(value, name);
        return value;
    }

    /// <summary>For the members that System.Speech documents as finding an empty string out of range.</summary>
    public static string SomeText(string? value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        NotNull(value, name).Trim() is [_, ..] text ? text : throw new ArgumentOutOfRangeException(name, "It must not be empty.");

    public static T[] NoNulls<T>(T[]? values, [CallerArgumentExpression(nameof(values))] string name = "")
        where T : class => NotNull(values, name).Any(value => value is null)
            ? throw new ArgumentException("None of them may be null.", name)
            : values!;

    public static T Within<T>(T value, T min, T max, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : IComparable<T> => value.CompareTo(min) >= 0 && value.CompareTo(max) <= 0
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"It must be from {min} to {max}.");

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentException($"{value} is no {typeof(T).Name}.", name);
}
