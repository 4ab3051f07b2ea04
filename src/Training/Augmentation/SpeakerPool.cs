namespace Readback.Training;

/// <summary>
/// The recordings of one corpus, drawn by speaker: a model is short of voices long before it is short of hours.
/// </summary>
internal sealed class SpeakerPool
{
    /// <summary>More of one voice than this adds nothing to what a corpus is worth.</summary>
    private const double MaxSecondsPerSpeaker = 240;

    /// <summary>
    /// A recording stands once for each five seconds of it, so that an even draw favours no part of the speech.
    /// </summary>
    private const int SecondsPerEntry = 5;

    /// <summary>A speaker stands as often as the square root of their seconds.</summary>
    private readonly AlignedRecording[][] speakers;

    public SpeakerPool(IEnumerable<AlignedRecording> recordings)
    {
        var bySpeaker = recordings.GroupBy(item => item.Speaker).Select(speaker => (
            Seconds: speaker.Sum(item => item.Recording.Seconds),
            Entries: speaker.SelectMany(item => Enumerable.Repeat(item, 1 + (int)item.Recording.Seconds / SecondsPerEntry))
                .ToArray()))
            .ToList();
        speakers = [.. bySpeaker.SelectMany(one => Enumerable.Repeat(one.Entries, (int)Math.Ceiling(Math.Sqrt(one.Seconds))))];
        UsefulSeconds = bySpeaker.Sum(one => Math.Min(MaxSecondsPerSpeaker, one.Seconds));
    }

    public double UsefulSeconds { get; }

    /// <summary>All that one speaker said, to pick from evenly.</summary>
    public AlignedRecording[] DrawSpeaker(Random random) => speakers[random.Next(speakers.Length)];
}
