using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using NAudio.Wave;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.AI;

/// <summary>
/// Speaks text as 16-bit mono at 16 kHz, in the format "wav", which is the default, or "pcm". The voices are "female" and
/// "male". For a style or SSML, have <see cref="TextToSpeechOptions.RawRepresentationFactory"/> give <see cref="SpeechOptions"/>.
/// Safe to use from many threads at once.
/// </summary>
/// <param name="voice">The voice for requests that name none.</param>
/// <param name="lexicon">Your own pronunciations, if any.</param>
[Experimental(Clients.ExperimentalId)]
public sealed class ReadbackTextToSpeechClient(Voice? voice = null, Lexicon? lexicon = null) : ITextToSpeechClient
{
    private const string Wav = "audio/wav", Pcm = "audio/pcm";
    private const int ChunksPerSecond = 5;

    private static readonly TextToSpeechClientMetadata Metadata = new(Clients.Provider);

    /// <summary>Makes all the speech, as one content.</summary>
    /// <inheritdoc cref="GetStreamingAudioAsync" path="/exception"/>
    public async Task<TextToSpeechResponse> GetAudioAsync(
        string text, TextToSpeechOptions? options = null, CancellationToken cancellationToken = default)
    {
        var (mediaType, synthesizer, speech) = (MediaTypeOf(options), SynthesizerFor(options), SpeechOptionsOf(options));
        var samples = await Task.Run(() => synthesizer.Speak(text, speech, cancellationToken), cancellationToken)
            .ConfigureAwait(false);
        var header = mediaType == Wav ? WavHeader(samples.Length * sizeof(short)) : [];
        return new TextToSpeechResponse([new DataContent(Encode(header, samples), mediaType)]);
    }

    /// <summary>Makes speech as it is asked for. The chunks join up to one file, whose header leaves its length open.</summary>
    /// <exception cref="NotSupportedException">The options name another language, voice or format.</exception>
    /// <exception cref="ReadbackException">The text is too long, or its SSML has a fault.</exception>
    public async IAsyncEnumerable<TextToSpeechResponseUpdate> GetStreamingAudioAsync(
        string text, TextToSpeechOptions? options = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var mediaType = MediaTypeOf(options);
        var reader = SynthesizerFor(options).Open(text, SpeechOptionsOf(options));
        var header = mediaType == Wav ? WavHeader(dataBytes: null) : [];
        var block = new float[Synthesizer.SampleRate / ChunksPerSecond];
        for (var isLast = false; !isLast; header = [])
        {
            var count = await Task.Run(() => reader.Read(block), cancellationToken).ConfigureAwait(false);
            isLast = count < block.Length;
            yield return new TextToSpeechResponseUpdate([new DataContent(Encode(header, block.AsSpan(0, count)), mediaType)])
            {
                Kind = isLast ? TextToSpeechResponseUpdateKind.AudioUpdated : TextToSpeechResponseUpdateKind.AudioUpdating,
            };
        }
    }

    /// <summary>Gives itself or its metadata.</summary>
    public object? GetService(Type serviceType, object? serviceKey = null) =>
        Clients.FindService(serviceType, serviceKey, this, Metadata);

    /// <summary>It holds nothing to free.</summary>
    public void Dispose()
    {
    }

    private static string MediaTypeOf(TextToSpeechOptions? options) => options?.AudioFormat?.ToLowerInvariant() switch
    {
        null or "wav" or "wave" or Wav or "audio/wave" or "audio/x-wav" => Wav,
        "pcm" or Pcm => Pcm,
        var other => throw new NotSupportedException($"Readback writes no '{other}'. Ask for wav or pcm, and encode that."),
    };

    private static byte[] WavHeader(long? dataBytes)
    {
        using var format = new MemoryStream();
        new WaveFormat(Synthesizer.SampleRate, bits: 16, channels: 1).Serialize(new BinaryWriter(format));
        byte[] header = [.. "RIFF____WAVEfmt "u8, .. format.ToArray(), .. "data____"u8];
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(4), (uint?)(dataBytes + header.Length - 8) ?? uint.MaxValue);
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(^4), (uint?)dataBytes ?? uint.MaxValue);
        return header;
    }

    private static byte[] Encode(byte[] header, ReadOnlySpan<float> samples)
    {
        var bytes = new byte[header.Length + samples.Length * sizeof(short)];
        header.CopyTo(bytes, 0);
        var data = bytes.AsSpan(header.Length);
        for (var i = 0; i < samples.Length; i++)
        {
            var sample = short.CreateSaturating(samples[i] * short.MaxValue);
            BinaryPrimitives.WriteInt16LittleEndian(data[(i * sizeof(short))..], sample);
        }

        return bytes;
    }

    private Synthesizer SynthesizerFor(TextToSpeechOptions? options)
    {
        Clients.RequireEnglish(options?.Language);
        var chosen = options?.VoiceId?.ToLowerInvariant() switch
        {
            null => voice,
            "female" => Voice.Female,
            "male" => Voice.Male,
            var other => throw new NotSupportedException($"Readback has no voice '{other}'. Ask for female or male."),
        };
        return new Synthesizer(chosen, lexicon);
    }

    private SpeechOptions SpeechOptionsOf(TextToSpeechOptions? options)
    {
        var own = options?.RawRepresentationFactory?.Invoke(this) as SpeechOptions ?? new SpeechOptions();
        return own with
        {
            Rate = options?.Speed ?? own.Rate,
            Pitch = options?.Pitch ?? own.Pitch,
            Volume = options?.Volume ?? own.Volume,
        };
    }
}
