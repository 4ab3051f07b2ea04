using System.Text;
using Readback.Decoding;
using Readback.Realtime;

namespace Readback.Server;

/// <summary>Gathers the messages of a client's grammar, and compiles it within the server's limits.</summary>
internal sealed class GrammarAssembler(GrammarCache cache)
{
    private const int MaxCharacters = 1 << 20;
    private const int MaxWakeCharacters = 200;

    private readonly StringBuilder jsgf = new();
    private readonly StringBuilder lexicon = new();

    public void Add(GrammarMessage message)
    {
        if (jsgf.Append(message.Jsgf).Length + lexicon.Append(message.Lexicon).Length > MaxCharacters)
            throw new ReadbackException($"the grammar is over the server's limit of {MaxCharacters >> 20} MB");
        if (message.Wake is { Length: > MaxWakeCharacters })
            throw new ReadbackException($"the wake phrase is over the server's limit of {MaxWakeCharacters} characters");
        if (message.Sensitivity is not (>= 0 and <= 1))
            throw new ProtocolException("the sensitivity must be from 0 to 1");
    }

    /// <summary>This may take a second, so it has a thread of its own, and not one of those that carry the streams.</summary>
    public Task<Grammar> CompileAsync(RecognizerOptions recognition, CancellationToken cancellation) => Task.Factory.StartNew(
        () =>
        {
            GraphLimit.CancelThreadWith(cancellation);
            var (rules, pronunciations) = (jsgf.ToString(), lexicon.ToString());
            jsgf.Clear();
            lexicon.Clear();
            var grammar = cache.Get(rules, pronunciations);
            grammar.GraphFor(recognition.ModelInUse, recognition.WakePhrase, recognition.Anywhere);
            return grammar;
        },
        cancellation,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);
}
