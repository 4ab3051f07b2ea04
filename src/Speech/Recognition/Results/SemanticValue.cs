using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Readback.Speech.Recognition;

/// <summary>
/// What a phrase, or a part of it, means: a value, or keys with values of their own, or both. It cannot be changed.
/// </summary>
public sealed class SemanticValue : IDictionary<string, SemanticValue>
{
    public SemanticValue(object? value)
        : this("", value, confidence: -1)
    {
    }

    public SemanticValue(string keyName, object? value, float confidence)
    {
        ArgumentNullException.ThrowIfNull(keyName);
        (Value, Confidence) = (value, confidence);
    }

    // Programs know from their grammars which values are there, and are not warned of the rest.
#nullable disable annotations
    public object Value { get; }
#nullable restore annotations

    public float Confidence { get; }

    public int Count => Children.Count;

    ICollection<string> IDictionary<string, SemanticValue>.Keys => Children.Keys;

    ICollection<SemanticValue> IDictionary<string, SemanticValue>.Values => Children.Values;

    bool ICollection<KeyValuePair<string, SemanticValue>>.IsReadOnly => true;

    internal OrderedDictionary<string, SemanticValue> Children { get; init; } = [];

    public SemanticValue this[string key] { get => Children[key]; set => throw ReadOnly(); }

    public bool ContainsKey(string key) => Children.ContainsKey(key);

    public bool Contains(KeyValuePair<string, SemanticValue> item) =>
        Children.TryGetValue(item.Key, out var child) && child.Equals(item.Value);

    public override bool Equals(object? obj) =>
        obj is SemanticValue other && Equals(Value, other.Value) && Count == other.Count && Children.All(other.Contains);

    public override int GetHashCode() => HashCode.Combine(Value, Count);

    bool IDictionary<string, SemanticValue>.TryGetValue(string key, [MaybeNullWhen(false)] out SemanticValue value) =>
        Children.TryGetValue(key, out value);

    void ICollection<KeyValuePair<string, SemanticValue>>.CopyTo(KeyValuePair<string, SemanticValue>[] array, int arrayIndex) =>
        Children.ToList().CopyTo(array, arrayIndex);

    IEnumerator<KeyValuePair<string, SemanticValue>> IEnumerable<KeyValuePair<string, SemanticValue>>.GetEnumerator() =>
        Children.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => Children.GetEnumerator();

    void IDictionary<string, SemanticValue>.Add(string key, SemanticValue value) => throw ReadOnly();

    bool IDictionary<string, SemanticValue>.Remove(string key) => throw ReadOnly();

    void ICollection<KeyValuePair<string, SemanticValue>>.Add(KeyValuePair<string, SemanticValue> item) => throw ReadOnly();

    bool ICollection<KeyValuePair<string, SemanticValue>>.Remove(KeyValuePair<string, SemanticValue> item) => throw ReadOnly();

    void ICollection<KeyValuePair<string, SemanticValue>>.Clear() => throw ReadOnly();

    private static InvalidOperationException ReadOnly() => new("The semantics of a result cannot be changed.");
}
