using System.Text.Json;

namespace Readback.Speech.Recognition;

/// <summary>Builds the semantics of a phrase from the steps of its path.</summary>
internal sealed class SemanticTree
{
    private readonly Token[] tokens;
    private readonly IReadOnlyList<RecognizedWordUnit> words;
    private readonly Queue<Step> steps;
    private readonly float phraseConfidence;
    private int position;

    private SemanticTree(Step[] path, IReadOnlyList<RecognizedWordUnit> words, float confidence) =>
        (tokens, steps, this.words, phraseConfidence) = (TokensOf(path), new Queue<Step>(path), words, confidence);

    public static Token[] TokensOf(Step[] path) => [.. path.OfType<Step.Words>().SelectMany(step => step.Tokens)];

    /// <param name="words">One for each token of the path.</param>
    /// <exception cref="InvalidOperationException">The path gives one key two values, or a script failed.</exception>
    public static SemanticValue Of(Step[] path, IReadOnlyList<RecognizedWordUnit> words, float confidence)
    {
        var root = new Node("the result");
        new SemanticTree(path, words, confidence).ReadInto(root);
        return root.Finish(confidence);
    }

    private static void Copy(JsonElement json, Node node, float confidence, Func<string, string> respell)
    {
        IEnumerable<(string Key, JsonElement Value)> members = json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().Select(property => (property.Name, property.Value)),
            JsonValueKind.Array => json.EnumerateArray().Select((item, index) => ($"{index}", item)),
            _ => [],
        };
        foreach (var (key, value) in members)
        {
            // Microsoft's scripts give an object a value of its own under this name.
            var child = key == "_value" ? node : new Node(key);
            Copy(value, child, confidence, respell);
            if (child != node)
                node.Add(key, child.Finish(confidence));
        }

        node.Set(json.ValueKind switch
        {
            JsonValueKind.String => respell(json.GetString()!),
            JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
            JsonValueKind.Number when json.TryGetInt32(out var whole) => whole,
            JsonValueKind.Number => json.GetDouble(),
            _ => null,
        });
    }

    /// <summary>Reads up to the end of the part that is open.</summary>
    private void ReadInto(Node node)
    {
        while (steps.TryDequeue(out var step) && step is not Step.Close)
        {
            switch (step)
            {
                case Step.Words said:
                    position += said.Tokens.Length;
                    break;
                case Step.Constant { Name: { } name } constant:
                    node.Add(name, new SemanticValue(name, constant.Value, phraseConfidence));
                    break;
                case Step.Constant constant:
                    node.Set(constant.Value);
                    break;
                case Step.Open part:
                    ReadPart(part, node);
                    break;
            }
        }
    }

    private void ReadPart(Step.Open part, Node parent)
    {
        var (node, start) = (part.Key is null ? parent : new Node(part.Key), position);
        ReadInto(node);
        var covered = tokens[start..position];
        var confidence = words.Take(start..position).Select(word => word.Confidence).DefaultIfEmpty(phraseConfidence).Min();
        if (part.Scripts is { } scripts)
            Copy(scripts.Run(covered), node, confidence, value => scripts.Respell(value, covered));
        if (part.Key is null)
            return;
        if (node.IsEmpty)
            node.Set(string.Join(' ', covered.Select(token => token.Shown)));
        parent.Add(part.Key, node.Finish(confidence));
    }

    private sealed class Node(string name)
    {
        private readonly OrderedDictionary<string, SemanticValue> children = [];
        private object? own;

        public bool IsEmpty => own is null && children.Count == 0;

        public void Set(object? value) => own = value is null || own is null || own.Equals(value)
            ? own ?? value
            : throw new InvalidOperationException($"The phrase gives {name} two values. Put each under a key of its own.");

        public void Add(string key, SemanticValue child)
        {
            if (!children.TryAdd(key, child) && !children[key].Equals(child))
                throw new InvalidOperationException($"The phrase gives '{key}' two values. Give each use a key of its own.");
        }

        public SemanticValue Finish(float confidence) => new(name, own, confidence) { Children = children };
    }
}
