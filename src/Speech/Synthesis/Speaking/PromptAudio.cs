using NAudio.Wave;
using Readback.Dsp;
using Readback.Speech.AudioFormat;
using Readback.Synthesis;

namespace Readback.Speech.Synthesis;

/// <summary>
/// The sound of a prompt, with its recordings spliced in. As it is read, it notes on a timeline what falls where.
/// </summary>
internal sealed class PromptAudio : ISampleProvider, IDisposable
{
    private const int BlockSamples = 160;

    private static readonly SpeechAudioFormatInfo Format = SpeechAudioFormatInfo.Native;

    private readonly SpeechReader speech;
    private readonly PromptScript script;
    private readonly Timeline timeline;
    private readonly Queue<SpeechCue> cues = [];
    private readonly IEnumerator<Memory<float>> blocks;
    private readonly Queue<float> ahead = [];
    private long givenSamples;
    private long recordedSamples;
    private bool hasEnded;

    public PromptAudio(SpeechReader speech, PromptScript script, Timeline timeline)
    {
        (this.speech, this.script, this.timeline) = (speech, script, timeline);
        speech.CueReached += (_, cue) => cues.Enqueue(cue);
        blocks = Blocks().GetEnumerator();
    }

    public WaveFormat WaveFormat => speech.WaveFormat;

    /// <summary>The sound is made as far ahead as it takes to know all the events of what is given out.</summary>
    public int Read(Span<float> buffer)
    {
        while (!hasEnded && (ahead.Count == 0 || timeline.SettledUntil <= Format.DurationOf(givenSamples + buffer.Length)))
            MakeMore();
        var count = Math.Min(ahead.Count, buffer.Length);
        for (var i = 0; i < count; i++)
            buffer[i] = ahead.Dequeue();
        givenSamples += count;
        return count;
    }

    public void Dispose() => blocks.Dispose();

    private void MakeMore()
    {
        var made = Format.DurationOf(givenSamples + ahead.Count);
        hasEnded = !blocks.MoveNext();
        if (hasEnded)
        {
            timeline.End(made);
            return;
        }

        timeline.NoMoreCuesBefore(made);
        foreach (var sample in blocks.Current.Span)
            ahead.Enqueue(sample);
    }

    private IEnumerable<Memory<float>> Blocks()
    {
        var (block, count) = (new float[BlockSamples], BlockSamples);
        for (var position = 0L; count == block.Length; position += count)
        {
            count = speech.Read(block);
            var given = 0;
            while (cues.TryDequeue(out var cue))
            {
                if (script.DirectionAt(cue)?.Recording is not { } path)
                {
                    timeline.Add(cue, delay: Format.DurationOf(recordedSamples));
                    continue;
                }

                var splice = (int)Math.Clamp(Format.SamplesIn(cue.Start) - position, given, count);
                yield return block.AsMemory(given..splice);
                given = splice;
                foreach (var part in Recording(path))
                    yield return part;
            }

            yield return block.AsMemory(given..count);
        }
    }

    private IEnumerable<Memory<float>> Recording(string path)
    {
        using var recording = MonoAudio.Open(path);
        var block = new float[BlockSamples];
        for (int count; (count = recording.Read(block)) > 0; recordedSamples += count)
            yield return block.AsMemory(0, count);
    }
}
