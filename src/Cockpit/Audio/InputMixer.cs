using System.Collections.Concurrent;
using Readback.Decoding;

namespace Readback.Cockpit;

/// <summary>Adds to what the microphone hears: engine noise, and phrases that the page asks to have spoken.</summary>
internal sealed class InputMixer
{
    private const int MaxWaitingPhrases = 4;
    private const float MinDecibels = -60;
    private const float MaxDecibels = -22;
    private const float RoarPole = 0.85f;
    private const float WhineHertz = 2700;

    private readonly Random random = new(1);
    private readonly ConcurrentQueue<float[]> phrases = [];
    private int spoken;
    private float roar;
    private float whine;

    /// <summary>From 0, for none, to 1, for about as loud as a voice.</summary>
    public float Noise { get; set; }

    public bool TrySpeak(float[] phrase)
    {
        if (phrases.Count >= MaxWaitingPhrases)
            return false;
        phrases.Enqueue([.. phrase, .. new float[Recognizer.SampleRate]]);
        return true;
    }

    public void Mix(Span<float> frame)
    {
        if (phrases.TryPeek(out var phrase))
        {
            for (var i = 0; i < frame.Length && spoken < phrase.Length; i++)
                frame[i] += phrase[spoken++];
            if (spoken == phrase.Length && phrases.TryDequeue(out _))
                spoken = 0;
        }

        var gain = Noise > 0 ? MathF.Pow(10, float.Lerp(MinDecibels, MaxDecibels, Noise) / 20) : 0;
        for (var i = 0; gain > 0 && i < frame.Length; i++)
        {
            roar = RoarPole * roar + (random.NextSingle() - 0.5f) * MathF.Sqrt(12 * (1 - RoarPole * RoarPole));
            whine = (whine + WhineHertz / Recognizer.SampleRate) % 1;
            frame[i] += gain * (roar + 0.1f * MathF.Sin(MathF.Tau * whine));
        }
    }
}
