using Readback.Synthesis;

namespace Readback.Speech.Synthesis;

/// <summary>A phone, and when it is heard.</summary>
internal sealed record TimedPhone(Phone Phone, TimeSpan Start, TimeSpan Duration, SynthesizerEmphasis Emphasis = default)
{
    public TimeSpan End => Start + Duration;
}

/// <summary>Holds a prompt's events from when their sound is made until it is heard.</summary>
internal sealed class Timeline(Prompt prompt, PromptScript script)
{
    /// <summary>A longer silence is told of in parts, which bounds how far ahead the sound must be made.</summary>
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(5);

    private readonly PriorityQueue<PromptEventArgs, (TimeSpan Time, int Order)> events = new();
    private int added;
    private int lastWordStart = -1;

    /// <summary>A phone's events name the next one, and a silence's give its length, so each waits for what follows it.</summary>
    private TimedPhone latest = SilenceFrom(TimeSpan.Zero);

    /// <summary>All the events before this time are known.</summary>
    public TimeSpan SettledUntil => latest.Start;

    private bool IsSilent => latest.Phone == Phones.Silence;

    /// <param name="delay">The length of the recordings before it.</param>
    public void Add(SpeechCue cue, TimeSpan delay)
    {
        var time = cue.Start + delay;
        if (script.DirectionAt(cue)?.Voice is { } voice)
        {
            Add(time, new VoiceChangeEventArgs(prompt, voice));
        }
        else if (cue.IsMark)
        {
            Add(time, new BookmarkReachedEventArgs(prompt, time, cue.Text));
        }
        else if (cue.TextStart != lastWordStart)
        {
            // What is said as several words, such as "$3.50", is told of once.
            lastWordStart = cue.TextStart;
            Add(time, new SpeakProgressEventArgs(prompt, time, script.WrittenText(cue), script.StartOf(cue), cue.TextLength));
        }

        foreach (var phoneme in cue.Phonemes)
        {
            var emphasis = phoneme.Symbol.EndsWith('1') ? SynthesizerEmphasis.Stressed : default;
            NoMoreCuesBefore(phoneme.Start + delay);
            Follow(new TimedPhone(Phones.Find(phoneme.Symbol), phoneme.Start + delay, phoneme.Duration, emphasis));
        }
    }

    public void NoMoreCuesBefore(TimeSpan time)
    {
        if (!IsSilent && latest.End < time)
            Follow(SilenceFrom(latest.End));
        if (IsSilent && time - latest.Start > MaxSilence)
            Follow(SilenceFrom(time));
    }

    public void End(TimeSpan time)
    {
        NoMoreCuesBefore(time);
        Follow(SilenceFrom(time));
    }

    /// <summary>Takes the next event, if its sound has been heard.</summary>
    public PromptEventArgs? TakeDue(TimeSpan heard) =>
        events.TryPeek(out _, out var due) && due.Time <= heard ? events.Dequeue() : null;

    private static TimedPhone SilenceFrom(TimeSpan start) => new(Phones.Silence, start, TimeSpan.Zero);

    private void Follow(TimedPhone next)
    {
        var phone = IsSilent ? latest with { Duration = next.Start - latest.Start } : latest;
        if (phone.Duration > TimeSpan.Zero)
        {
            Add(phone.Start, new PhonemeReachedEventArgs(prompt, phone, next.Phone));
            Add(phone.Start, new VisemeReachedEventArgs(prompt, phone, next.Phone));
        }

        latest = next;
    }

    private void Add(TimeSpan time, PromptEventArgs happening) => events.Enqueue(happening, (time, added++));
}
