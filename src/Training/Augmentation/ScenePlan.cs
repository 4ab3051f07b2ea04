namespace Readback.Training;

/// <summary>What carries a scene to the recogniser.</summary>
internal enum ChannelKind
{
    Wideband,
    Telephone,
    Radio,
}

/// <summary>A clip, and the frame of its track at which it is heard, before any change of speed.</summary>
internal sealed record Excerpt(Clip Clip, int At);

/// <summary>What one talker says in a scene.</summary>
/// <param name="SpeedPercent">Speed perturbation, which moves pitch and formants too (Ko et al. 2015).</param>
/// <param name="TempoPercent">Tempo perturbation, which moves neither.</param>
internal sealed record SpeechTrack(List<Excerpt> Excerpts, int SpeedPercent = 100, int TempoPercent = 100)
{
    /// <summary>How many frames of the excerpts pass in one frame of the scene.</summary>
    public double Rate => SpeedPercent * TempoPercent / 10_000.0;

    /// <summary>Its words, in the scene's frames.</summary>
    public IEnumerable<AlignedWord> Words() =>
        from excerpt in Excerpts
        from word in excerpt.Clip.Words()
        select word with { Start = (int)((excerpt.At + word.Start) / Rate), End = (int)((excerpt.At + word.End) / Rate) };
}

/// <summary>What is said in one training scene.</summary>
/// <param name="Senones">The label of each frame.</param>
/// <param name="IsNumbers">Whether it is a string of spliced numbers.</param>
internal sealed record ScenePlan(SpeechTrack Talker, int[] Senones, ChannelKind Channel, bool IsNumbers)
{
    /// <summary>A quieter talker, whose words are noise from the moment that the main one is heard.</summary>
    public SpeechTrack? Interferer { get; init; }

    /// <summary>
    /// Whether the interferer is heard first. Until then nothing tells it from a main talker, so it is labelled.
    /// </summary>
    public bool InterfererLeads { get; init; }
}
