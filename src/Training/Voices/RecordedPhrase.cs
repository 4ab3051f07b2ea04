using Readback.Dsp;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Values for each 5 ms frame, one frame after another.</summary>
internal sealed record Track(float[] Values, int Width)
{
    public int Frames => Values.Length / Width;

    /// <summary>Before the first frame and after the last, it repeats them.</summary>
    public Span<float> this[int frame] => Values.AsSpan(Math.Clamp(frame, 0, Frames - 1) * Width, Width);

    /// <summary>Writes some of a frame's values, then their Δ, then their ΔΔ.</summary>
    public void Observe(int frame, Range values, Span<float> observation)
    {
        var before = this[frame - 1][values];
        var now = this[frame][values];
        var after = this[frame + 1][values];
        for (var window = 0; window < StateTarget.Windows; window++)
        {
            for (var d = 0; d < now.Length; d++)
                observation[window * now.Length + d] = TrajectorySolver.Windowed(window, before[d], now[d], after[d]);
        }
    }
}

/// <summary>One state of one phone, as it was recorded.</summary>
internal readonly record struct RecordedState(PhoneContext Phone, int State, int Start, int End);

/// <summary>A speaker's phrase, analysed for both engines.</summary>
/// <param name="StateFrames">How long each state of each phone lasts. Segmentation improves it in place.</param>
internal sealed record RecordedPhrase(
    PhoneContext[] Phones, int[] StateFrames, float[] Samples, PitchTrack Pitch, Track VocoderFrames, Track UnitFrames)
{
    public static RecordedPhrase Analyze(PhoneContext[] phones, int[] stateFrames, float[] samples, PitchTrack pitch)
    {
        var (envelopes, aperiodicities, warped) = (new EnvelopeAnalyzer(), new AperiodicityAnalyzer(), new WarpedSpectrum());
        var vocoder = new Track(new float[pitch.Frames * VocoderFrame.Width], VocoderFrame.Width);
        var units = new Track(new float[pitch.Frames * UnitFrame.Width], UnitFrame.Width);
        var logPitch = pitch.ContinuousLog();
        var envelope = new float[EnvelopeAnalyzer.Bins];
        for (var t = 0; t < pitch.Frames; t++)
        {
            envelopes.Analyze(samples, t * PitchTrack.Shift, pitch.Hertz[t], envelope);
            aperiodicities.Analyze(samples, t * PitchTrack.Shift, pitch.Hertz[t], vocoder[t][VocoderFrame.LogAperiodicity]);
            warped.Set(envelope);
            warped.WriteLines(vocoder[t][VocoderFrame.Lines]);
            warped.WriteMelCepstrum(units[t][UnitFrame.Spectrum]);
            vocoder[t][VocoderFrame.LogPower] = EnvelopeAnalyzer.LogMeanPower(envelope);
            vocoder[t][VocoderFrame.LogPitch] = units[t][UnitFrame.LogPitch] = logPitch[t];
            units[t][UnitFrame.Voicing] = pitch.Hertz[t] > 0 ? 1 : 0;
        }

        return new RecordedPhrase(phones, stateFrames, samples, pitch, vocoder, units);
    }

    public IEnumerable<RecordedState> States()
    {
        var start = 0;
        foreach (var (i, frames) in StateFrames.Index())
        {
            yield return new RecordedState(
                Phones[i / ClusteredModel.StatesPerPhone], i % ClusteredModel.StatesPerPhone, start, start + frames);
            start += frames;
        }
    }

    /// <summary>The five states of each phone.</summary>
    public IEnumerable<RecordedState[]> StatesByPhone() => States().Chunk(ClusteredModel.StatesPerPhone);
}
