using System.Diagnostics.CodeAnalysis;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Microsoft.Extensions.AI;
using Readback.Decoding;
using Readback.Dsp;

namespace Readback.AI;

/// <summary>
/// Gives the text of the commands in some audio, and nothing of any other speech. Each command is one content, whose raw
/// representation is its <see cref="VoiceCommand"/>. Safe to use from many threads at once.
/// </summary>
/// <param name="grammar">What to listen for.</param>
/// <param name="recognition">How to listen.</param>
[Experimental(Clients.ExperimentalId)]
public sealed class ReadbackSpeechToTextClient(Grammar grammar, RecognizerOptions? recognition = null) : ISpeechToTextClient
{
    private const int BlocksPerSecond = 100;

    private static readonly SpeechToTextClientMetadata Metadata = new(Clients.Provider);

    private readonly Grammar grammar = grammar ?? throw new ArgumentNullException(nameof(grammar));

    /// <inheritdoc cref="GetStreamingTextAsync"/>
    public async Task<SpeechToTextResponse> GetTextAsync(
        Stream audioSpeechStream, SpeechToTextOptions? options = null, CancellationToken cancellationToken = default)
    {
        var response = new SpeechToTextResponse();
        await foreach (var update in GetStreamingTextAsync(audioSpeechStream, options, cancellationToken).ConfigureAwait(false))
        {
            response.Contents.Add(update.Contents[0]);
            (response.StartTime, response.EndTime) = (response.StartTime ?? update.StartTime, update.EndTime);
        }

        return response;
    }

    /// <summary>Recognises audio as it arrives. Words that are not yet verified are never given.</summary>
    /// <param name="audioSpeechStream">
    /// A file in any format that Readback reads or, if the options have a sample rate, 16-bit mono PCM. It is left open.
    /// </param>
    /// <exception cref="ReadbackException">The audio cannot be read.</exception>
    /// <exception cref="NotSupportedException">The options name another language.</exception>
    public async IAsyncEnumerable<SpeechToTextResponseUpdate> GetStreamingTextAsync(
        Stream audioSpeechStream,
        SpeechToTextOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(audioSpeechStream);
        Clients.RequireEnglish(options?.SpeechLanguage);
        Clients.RequireEnglish(options?.TextLanguage);

        var commands = Channel.CreateUnbounded<VoiceCommand>();
        var unwanted = new TaskCompletionSource();
        _ = Task.Factory.StartNew(
            () => Recognize(audioSpeechStream, options?.SpeechSampleRate, commands.Writer, unwanted.Task),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            // Contents are joined with nothing between them.
            var separator = "";
            await foreach (var command in commands.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                yield return UpdateOf(command, separator);
                separator = " ";
            }
        }
        finally
        {
            unwanted.SetResult();
        }
    }

    /// <summary>Gives itself, its metadata or its <see cref="Grammar"/>.</summary>
    public object? GetService(Type serviceType, object? serviceKey = null) =>
        Clients.FindService(serviceType, serviceKey, this, Metadata, grammar);

    /// <summary>It holds nothing to free.</summary>
    public void Dispose()
    {
    }

    private static SpeechToTextResponseUpdate UpdateOf(VoiceCommand command, string separator) =>
        new([new TextContent(separator + command.Text) { RawRepresentation = command }])
        {
            Kind = SpeechToTextResponseUpdateKind.TextUpdated,
            StartTime = command.Start,
            EndTime = command.End,
            RawRepresentation = command,
        };

    /// <summary>
    /// The body of a web request allows no reading that blocks, so it is read through a pipe, which can also be stopped.
    /// </summary>
    private static Stream Blocking(Stream stream, Task unwanted)
    {
        if (stream.CanSeek)
            return stream;
        var pipe = PipeReader.Create(stream);
        unwanted.ContinueWith(_ => pipe.CancelPendingRead(), TaskScheduler.Default);
        return pipe.AsStream();
    }

    private void Recognize(Stream stream, int? rawSampleRate, ChannelWriter<VoiceCommand> commands, Task unwanted)
    {
        try
        {
            var recognizer = new Recognizer(grammar, recognition);
            using var audio = MonoAudio.Open(Blocking(stream, unwanted), rawSampleRate);
            var block = new float[Recognizer.SampleRate / BlocksPerSecond];
            for (int count; !unwanted.IsCompleted && (count = audio.Read(block)) > 0;)
                Publish(recognizer.Process(block.AsSpan(0, count)));
            Publish(recognizer.Flush());
            commands.Complete();
        }
        catch (Exception error)
        {
            commands.Complete(error);
        }

        void Publish(IReadOnlyList<VoiceCommand> results)
        {
            for (var i = 0; i < results.Count; i++)
            {
                if (results[i].IsAccepted)
                    commands.TryWrite(results[i]);
            }
        }
    }
}
