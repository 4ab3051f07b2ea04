using Readback.Dsp;
using static Readback.Decoding.Scaling;

namespace Readback.Decoding;

/// <summary>Speech beside or within a hypothesis that none of its words accounts for.</summary>
/// <param name="Evidence">How much better the filler model explains it than silence does.</param>
/// <param name="LoudEvidence">
/// The same, with each frame weighed by its amplitude over the command's. Other talkers are softer.
/// </param>
/// <param name="RelativeLevel">That of its loudest moment, in decibels over the command's.</param>
/// <param name="GatedFrames">
/// How many of its frames the gate takes for speech, which finds what is too faint for the filler.
/// </param>
/// <param name="GapFrames">How far from the hypothesis it becomes clear.</param>
internal readonly record struct OtherSpeech(
    float Evidence, float LoudEvidence, float RelativeLevel, float GatedFrames, int GapFrames)
{
    private const float MinRelativeLevel = -25;
    private const float ClearEvidence = 2;

    public float[] Features => [Squash(Evidence), Squash(LoudEvidence), RelativeLevel, Squash(GatedFrames), GapFrames];

    /// <summary>Goes from one frame toward another, which may be before it, as far as the first long pause.</summary>
    /// <param name="level">The command's.</param>
    public static OtherSpeech Measure(AcousticHistory history, long from, long toward, int pauseFrames, float level)
    {
        var (evidence, loudEvidence, peak, gatedFrames, gap) = (0f, 0f, MinRelativeLevel, 0f, (long)EndpointRule.BreathFrames);
        for (var (frame, quiet) = (from, 0); frame != toward && quiet < pauseFrames; frame += Math.Sign(toward - from))
        {
            var filler = history[frame].Filler;
            gatedFrames += 1 / (1 + MathF.Exp(-history[frame].SpeechLogOdds));
            quiet = filler.IsSpeech ? 0 : quiet + 1;
            if (!filler.IsSpeech)
                continue;
            var relative = Levels.Difference(Levels.At(history, frame), level, MinRelativeLevel, 0);
            evidence += filler.SpeechEvidence;
            loudEvidence += Decibels.ToAmplitude(relative) * filler.SpeechEvidence;
            peak = Math.Max(peak, relative);
            gap = evidence > ClearEvidence ? Math.Min(gap, Math.Abs(frame - from)) : gap;
        }

        return new OtherSpeech(evidence, loudEvidence, peak, gatedFrames, (int)gap);
    }
}
