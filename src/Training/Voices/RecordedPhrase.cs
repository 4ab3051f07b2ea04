using Readback.Dsp;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>One state of one phone, as it was recorded.</summary>
internal readonly record struct RecordedState(FullContextLabel Phone, int State, int Start, int End);

/// <summary>A speaker's phrase, analysed for both engines.</summary>
/// <param name="StateFrames">How long each state of each phone lasts. Segmentation improves it in place.</param>
internal sealed record RecordedPhrase(
    FullContextLabel[] Phones,
    int[] StateFrames,
    float[] Samples,
    PitchTrack Pitch,
    ParameterTrack VocoderFrames,
    ParameterTrack UnitFrames)
{
    public static RecordedPhrase Analyze(FullContextLabel[] phones, int[] stateFrames, float[] samples, PitchTrack pitch)
    {
        var (envelopes, aperiodicities, warped) = (new EnvelopeAnalyzer(), new BandAperiodicityAnalyzer(), new WarpedSpectrum());
        var vocoder = new ParameterTrack(new float[pitch.Frames * VocoderFrame.Width], VocoderFrame.Width);
        var units = new ParameterTrack(new float[pitch.Frames * UnitFrame.Width], UnitFrame.Width);
        var logF0 = pitch.ContinuousLogF0();
        var envelope = new float[EnvelopeAnalyzer.Bins];
        for (var t = 0; t < pitch.Frames; t++)
        {
            envelopes.Analyze(samples, t * PitchTrack.Shift, pitch.Hertz[t], envelope);
            aperiodicities.Analyze(samples, t * PitchTrack.Shift, pitch.Hertz[t], vocoder[t][VocoderFrame.LogAperiodicity]);
            warped.Set(envelope);
            warped.WriteLsp(vocoder[t][VocoderFrame.Lsp]);
            warped.WriteMelCepstrum(units[t][UnitFrame.Spectrum]);
            vocoder[t][VocoderFrame.LogPower] = EnvelopeAnalyzer.LogMeanPower(envelope);
            vocoder[t][VocoderFrame.LogF0] = units[t][UnitFrame.LogF0] = logF0[t];
            units[t][UnitFrame.Voicing] = pitch.Hertz[t] > 0 ? 1 : 0;
        }

        return new RecordedPhrase(phones, stateFrames, samples, pitch, vocoder, units);
    }

    /// <summary>The phrase as some models generate it, with the speaker's own durations and pitch.</summary>
    public Draft DraftBy(ParametricModels models) => models.Generate(Phones, StateFrames, predicted: null) with { Pitch = Pitch };

    public IEnumerable<RecordedState> States()
    {
        var start = 0;
        foreach (var (i, frames) in StateFrames.Index())
        {
            yield return new RecordedState(
                Phones[i / ClusteredStream.StatesPerPhone], i % ClusteredStream.StatesPerPhone, start, start + frames);
            start += frames;
        }
    }

    /// <summary>The five states of each phone.</summary>
    public IEnumerable<RecordedState[]> StatesByPhone() => States().Chunk(ClusteredStream.StatesPerPhone);
}
