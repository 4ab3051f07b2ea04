using System.IO.Pipelines;
using Microsoft.Extensions.AI;
using NAudio.Wave;
using Readback.AI;

namespace Readback.Tests;

public sealed class AIClientTests : IDisposable
{
    private readonly ReadbackTextToSpeechClient voice = new();
    private readonly ReadbackSpeechToTextClient ears =
        new(Grammar.Parse("public <door> = (open | close) {action} the garage door;"));

    public void Dispose()
    {
        voice.Dispose();
        ears.Dispose();
    }

    [Fact]
    public async Task Only_the_commands_in_a_file_become_text()
    {
        var audio = Spoken("open the garage door", "the weather was lovely yesterday", "close the garage door");
        using var file = new MemoryStream(Encodings.Encode(audio, "flac -r 44100 -c 2"));
        var response = await ears.GetTextAsync(file);

        Assert.Equal("open the garage door close the garage door", response.Text);
        Assert.Equal(
            ["open", "close"], response.Contents.Select(content => ((VoiceCommand)content.RawRepresentation).Slots["action"]));
        Assert.Equal(0.6, response.StartTime.Value.TotalSeconds, tolerance: 0.3);
        Assert.True(file.CanRead);
    }

    [Fact]
    public async Task A_live_stream_gives_each_command_as_it_ends_and_can_be_cancelled()
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0));
        var speech = await voice.GetAudioAsync("Close the garage door.", new() { AudioFormat = "pcm" });
        byte[] bytes = [.. new byte[16000], .. ((DataContent)speech.Contents[0]).Data.Span, .. new byte[48000]];
        await pipe.Writer.WriteAsync(bytes);
        using var cancellation = new CancellationTokenSource(Eventually.Limit);
        await using var updates = ears
            .GetStreamingTextAsync(pipe.Reader.AsStream(), new() { SpeechSampleRate = 16000 }, cancellation.Token)
            .GetAsyncEnumerator();

        Assert.True(await updates.MoveNextAsync());
        Assert.Equal(
            ("close the garage door", SpeechToTextResponseUpdateKind.TextUpdated), (updates.Current.Text, updates.Current.Kind));
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => updates.MoveNextAsync().AsTask());
    }

    [Fact]
    public async Task Speech_is_the_synthesiser_s_whether_it_is_streamed_or_not()
    {
        const string Ssml = "Gate <say-as interpret-as='digits'>47</say-as>";
        var options = new TextToSpeechOptions
        {
            Speed = 1.2f,
            VoiceId = "male",
            RawRepresentationFactory = _ => new SpeechOptions { IsSsml = true },
        };
        var expected = new Synthesizer(Voice.Male).Speak(Ssml, new SpeechOptions { Rate = 1.2f, IsSsml = true });
        var whole = (DataContent)Assert.Single((await voice.GetAudioAsync(Ssml, options)).Contents);
        var chunks = await voice.GetStreamingAudioAsync(Ssml, options)
            .Select(update => (DataContent)update.Contents[0]).ToListAsync();

        using var reader = new WaveFileReader(new MemoryStream(whole.Data.ToArray()));
        var samples = new float[reader.SampleCount];
        reader.ToSampleProvider().Read(samples);
        AssertClose(expected, samples, 0.001f);
        using var streamed = AudioReader.From(new MemoryStream([.. chunks.SelectMany(chunk => chunk.Data.ToArray())]), "chunks");
        AssertClose(expected, streamed.ReadToEnd(), 0.001f);
        Assert.True(chunks.Count > 2);
    }

    [Fact]
    public async Task What_cannot_be_done_is_refused()
    {
        await Assert.ThrowsAsync<ReadbackException>(() => ears.GetTextAsync(new MemoryStream(new byte[999])));
        await Assert.ThrowsAsync<NotSupportedException>(() => ears.GetTextAsync(Stream.Null, new() { SpeechLanguage = "de" }));
        await Assert.ThrowsAsync<NotSupportedException>(() => voice.GetAudioAsync("Hi", new() { AudioFormat = "mp3" }));
        await Assert.ThrowsAsync<NotSupportedException>(() => voice.GetAudioAsync("Hi", new() { VoiceId = "alloy" }));
        await Assert.ThrowsAsync<NotSupportedException>(() => voice.GetAudioAsync("Hi", new() { Language = "fr-FR" }));
        Assert.Equal("readback", ears.GetService<SpeechToTextClientMetadata>().ProviderName);
        Assert.Null(voice.GetService<TextToSpeechClientMetadata>("a key"));
    }
}
