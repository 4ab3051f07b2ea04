using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Trains a <see cref="ProsodyNetwork"/> on the durations, pitch and voicing of a speaker's states.</summary>
internal static class ProsodyTrainer
{
    private const int Epochs = 30;

    private static readonly NetworkShape Shape =
        new(Senones: 0, Width: 64, Hidden: 128, Blocks: 3) { Inputs = ContextEncoder.Size, Outputs = ProsodyNetwork.Size };

    public static ProsodyNetwork Train(IReadOnlyList<RecordedPhrase> phrases, TrainingMonitor monitor)
    {
        var phones = (from phrase in phrases
                      from states in phrase.StatesByPhone().Reverse()
                      let measured = Array.ConvertAll(states, state => Measure(phrase, state))
                      select (Label: states[0].Phone, Outputs: ProsodyNetwork.Encode(measured))).ToList();
        var moments = new Moments(ProsodyNetwork.Size);
        phones.ForEach(phone => moments.Add(phone.Outputs));
        var scale = moments.ToStandardizer();

        var regression = new SequenceRegression(Shape, [.. Enumerable.Repeat(1f, Shape.Outputs)])
        {
            StretchesPerUpdate = 8,
            InputDropout = 0.2f,
        };
        var network = regression.Train(
            phones.Count, stride: 1, Write, Epochs, done => monitor.Report("Learning the prosody", done));
        return new ProsodyNetwork(network, scale);

        void Write(int phone, Span<float> input, Span<float> target)
        {
            ContextEncoder.Write(phones[phone].Label, input);
            scale.Standardize(phones[phone].Outputs, target);
        }
    }

    private static StateProsody Measure(RecordedPhrase phrase, RecordedState state)
    {
        var frames = Enumerable.Range(state.Start, state.End - state.Start);
        return new StateProsody(
            state.End - state.Start,
            frames.Average(t => phrase.UnitFrames[t][UnitFrame.LogF0]),
            frames.Average(t => phrase.UnitFrames[t][UnitFrame.Voicing]));
    }
}
