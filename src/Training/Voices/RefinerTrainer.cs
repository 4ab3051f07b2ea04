using System.Numerics.Tensors;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Trains a <see cref="TrajectoryRefiner"/> on drafts that have the speaker's own durations and pitch.</summary>
internal static class RefinerTrainer
{
    private const int Dimensions = TrajectoryRefiner.Dimensions;

    /// <summary>About how many LSPs lie below 1.5 kHz, where the ear is keenest.</summary>
    private const int LowLsps = 16;

    private static readonly NetworkShape Shape =
        new(Senones: 0, Width: 128, Hidden: 256, Blocks: 3) { Inputs = RefinerInput.Size, Outputs = TrajectoryRefiner.Outputs };

    public static TrajectoryRefiner Train(
        ParametricModels models, IReadOnlyList<RecordedPhrase> phrases, float epochs, TrainingMonitor monitor)
    {
        var drafts = Cores.Map(phrases, phrase => phrase.DraftBy(models));
        (int Phrase, int Frame)[] frames =
            [.. phrases.SelectMany((phrase, i) => Enumerable.Range(0, phrase.Pitch.Frames).Select(frame => (i, frame)))];
        var (values, errors, error) = (new Moments(Dimensions), new Moments(Dimensions), new float[Dimensions]);
        foreach (var (phrase, frame) in frames)
        {
            values.Add(phrases[phrase].VocoderFrames[frame][..Dimensions]);
            errors.Add(ErrorAt(phrase, frame, error));
        }

        var (parameters, corrections) = (values.ToStandardizer(), errors.ToStandardizer());
        var meanLogF0 = phrases.Average(phrase => phrase.Pitch.ContinuousLogF0().Average());
        var inputs = Array.ConvertAll(drafts, draft => new RefinerInput(draft, parameters, meanLogF0));
        var regression = new SequenceRegression(Shape, [.. Enumerable.Range(0, Shape.Outputs).Select(WeightOf)])
        {
            StretchesPerUpdate = 24,
            InputDropout = 0.1f,
        };
        var network = regression.Train(
            frames.Length, RefinerInput.FramesPerStep, Write, epochs, done => monitor.Report("Learning the refiner", done));
        return new TrajectoryRefiner(network, parameters, corrections, meanLogF0);

        Span<float> ErrorAt(int phrase, int frame, Span<float> difference)
        {
            TensorPrimitives.Subtract<float>(
                phrases[phrase].VocoderFrames[frame][..Dimensions], drafts[phrase].Frames[frame][..Dimensions], difference);
            return difference;
        }

        void Write(int step, Span<float> input, Span<float> target)
        {
            var (phrase, frame) = frames[step];
            inputs[phrase].Write(frame, input);
            for (var place = 0; place < RefinerInput.FramesPerStep; place++)
            {
                var correction = target.Slice(place * VocoderFrame.Width, Dimensions);
                corrections.Standardize(ErrorAt(phrase, frame + place, correction), correction);
            }
        }
    }

    /// <summary>How much an output's error counts, in units of its own spread.</summary>
    private static float WeightOf(int output) => (output % VocoderFrame.Width) switch
    {
        < LowLsps => 1.5f,
        < VocoderFrame.LogPower => 1,
        VocoderFrame.LogPower => 4,
        < Dimensions => 0.5f,
        _ => 0,
    };
}
