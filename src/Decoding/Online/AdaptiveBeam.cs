namespace Readback.Decoding;

/// <summary>
/// Decides which paths the first pass prunes. Their scores are margins over the filler model, and a path must stay near both
/// that and the best path. In noise, most paths have just begun and should die at once. In a command, one odd word must not lose
/// the rest. So the beam widens on signs that a command is being said.
/// </summary>
/// <param name="openingScore">The score with which the least likely command begins.</param>
internal sealed class AdaptiveBeam(DecoderOptions options, float openingScore)
{
    /// <summary>The most that a path may be ahead of the filler model, so that a fresh start can overtake a stale path.</summary>
    public const float MaxMargin = 12;

    /// <summary>How far a new path may fall. Talk and clear speech each add as much again.</summary>
    private const float EntryBeam = 8;

    /// <summary>Where there is no speech, the beam for entering another state is this much narrower.</summary>
    private const float PauseNarrowing = 4;

    /// <summary>A frame with this much evidence of speech is clear of the noise.</summary>
    private const float ClearSpeechEvidence = 2;

    /// <summary>
    /// Past so many paths the beam narrows, which bounds the time in a large grammar. With 800, a list of 400 sentences in heavy
    /// noise loses a fifth of them. The widening for clear speech ends sooner.
    /// </summary>
    private const int MaxActive = 4000, MaxActiveToWiden = 1500;

    /// <summary>For each frame. Signs of a command are remembered for about a second.</summary>
    private const float Narrowing = 0.95f, Widening = 1.02f, Decay = 0.99f;

    private float beam;
    private float widening;
    private float clearness;

    /// <summary>Paths below this score are pruned.</summary>
    public float Floor { get; private set; }

    /// <summary>Paths below this score may stay in their state, but not go on to another.</summary>
    public float FloorToAdvance(FillerFrame filler) => filler.IsSpeech ? Floor : Floor + PauseNarrowing;

    public void Reset() => (beam, widening, clearness, Floor) = (options.Beam, 0, 0, openingScore - EntryBeam);

    /// <param name="bestMargin">At most <see cref="MaxMargin"/>.</param>
    public void Update(FillerFrame filler, float bestMargin, int activePaths)
    {
        var lead = Math.Max(0, bestMargin);
        beam = Math.Min(options.Beam, beam * (activePaths > MaxActive ? Narrowing : Widening));
        widening = Math.Max(widening * Decay, options.BeamPerMargin * lead + EntryBeam * filler.Talk);
        clearness = Math.Max(clearness * Decay, Math.Min(1, filler.SpeechEvidence / ClearSpeechEvidence));

        // With no noise to blur it, an odd first word, such as a name, loses much in each frame before any path is ahead.
        var spare = Math.Max(0, 1 - (float)activePaths / MaxActiveToWiden);
        var forOddWord = EntryBeam * clearness * clearness * (1 - lead / MaxMargin) * spare;
        Floor = Math.Max(bestMargin - beam, openingScore - EntryBeam - widening) - forOddWord;
    }
}
