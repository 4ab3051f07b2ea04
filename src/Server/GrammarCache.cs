using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Server;

/// <summary>Lets the clients that send one grammar share its graph, for as long as any of them uses it.</summary>
internal sealed class GrammarCache(int maxStates)
{
    private readonly Dictionary<(string Jsgf, string Lexicon), WeakReference<Grammar>> compiled = [];
    private readonly Lock gate = new();

    /// <exception cref="ReadbackException">The grammar has a fault, or is too large.</exception>
    public Grammar Get(string jsgf, string lexicon)
    {
        lock (gate)
        {
            if (compiled.TryGetValue((jsgf, lexicon), out var known) && known.TryGetTarget(out var shared))
                return shared;
        }

        var grammar = Grammar.Parse(jsgf, Lexicon.Parse(lexicon), new GraphLimit(maxStates));
        lock (gate)
        {
            foreach (var (key, _) in compiled.Where(entry => !entry.Value.TryGetTarget(out _)))
                compiled.Remove(key);
            compiled[(jsgf, lexicon)] = new WeakReference<Grammar>(grammar);
        }

        return grammar;
    }
}
