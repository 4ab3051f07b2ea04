using System.Threading.Channels;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Training;

namespace Readback.Cli;

/// <summary>Has a person read some prompts into a microphone. A reading that does not align is asked for once more.</summary>
/// <param name="show">Shows the person a line.</param>
internal sealed class Enrolment(SupervisionBuilder supervision, Action<string> show)
{
    private const int MaxAttempts = 2;

    private static readonly TimeSpan DeviceTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Between them, these have every phone of English, and the digits.</summary>
    public static IReadOnlyList<string> Sentences { get; } =
    [
        "Turn left heading two seven zero.", "Climb and maintain five thousand.", "Please switch off the kitchen light.",
        "One, three, four, six, eight, nine.", "The young boy should measure the oil.", "Check the fuel gauge again.",
        "How far is the north bridge?", "Put the yellow book over there.", "Seven, five, zero, two, six, three.",
        "Bring the landing gear down now.", "We usually charge the battery at night.", "Yes, stop the music and go back.",
        "Open the third valve very slowly.", "Nine, eight, one, four, seven, five.", "Show a larger map of the south coast.",
        "No, I would rather have a small coffee.", "Join the circuit behind the white jet.", "Reduce speed to one six zero.",
        "Cancel that and say the weather.", "Move the right arm up by thirty degrees.",
    ];

    /// <exception cref="ReadbackException">The microphone fails, or no one speaks.</exception>
    public async Task<List<LabelledSample>> RunAsync(
        IAudioInput microphone, IReadOnlyList<string> prompts, CancellationToken cancellation)
    {
        var blocks = Channel.CreateUnbounded<float[]>();
        var resampler = new Resampler(microphone.SampleRate, Timing.SampleRate);
        using var listening = microphone.Open(block => blocks.Writer.TryWrite([.. resampler.Process(block)]));
        show("listening; read each line aloud, as you would give a command");

        var samples = new List<LabelledSample>();
        foreach (var (index, prompt) in prompts.Index())
        {
            for (var (attempt, before) = (0, samples.Count); attempt < MaxAttempts && samples.Count == before; attempt++)
            {
                show($"{index + 1} of {prompts.Count}{(attempt > 0 ? ", again" : "")}:  {prompt}");
                var sample = new SpeechSample($"prompt {index + 1}", await RecordAsync(blocks.Reader, cancellation), [prompt]);
                if (TryLabel(sample) is { } labelled)
                    samples.Add(labelled);
            }
        }

        return samples;
    }

    private async Task<float[]> RecordAsync(ChannelReader<float[]> blocks, CancellationToken cancellation)
    {
        var recorder = new UtteranceRecorder(supervision.Model);
        try
        {
            while (!recorder.Push(await blocks.ReadAsync(cancellation).AsTask().WaitAsync(DeviceTimeout, cancellation)))
                continue;
            return recorder.Utterance
                ?? throw new ReadbackException("no speech was heard; readback devices lists the microphones");
        }
        catch (TimeoutException error)
        {
            throw new ReadbackException("the microphone has stopped", error);
        }
    }

    private LabelledSample? TryLabel(SpeechSample sample)
    {
        try
        {
            return supervision.Label(sample);
        }
        catch (ReadbackException error)
        {
            show(error.Message);
            return null;
        }
    }
}
