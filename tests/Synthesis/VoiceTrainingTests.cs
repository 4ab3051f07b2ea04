using System.Numerics.Tensors;

namespace Readback.Tests;

public class VoiceTrainingTests
{
    [Fact]
    public void Mge_and_then_the_refiner_lessen_the_generation_error_and_the_voice_survives_its_file()
    {
        var likeliest = SmallVoices.Training.TrainByLikelihood();
        var mge = SmallVoices.Training.LessenGenerationError(likeliest);
        var refined = SmallVoices.Training.Refine(mge, epochs: 3);
        static double Error(ParametricModels models) => SmallVoices.Phrases.Take(30).Sum(phrase =>
        {
            var draft = phrase.DraftBy(models);
            return models.Finish(draft).Select(t => TensorPrimitives.Distance<float>(
                draft.Frames[t][VocoderFrame.Lsp], phrase.VocoderFrames[t][VocoderFrame.Lsp])).Sum(error => error * error);
        });
        Assert.InRange(Error(mge) / Error(likeliest), 0.5, 0.98);
        Assert.InRange(Error(refined) / Error(mge), 0.5, 0.95);

        var voice = new ParametricVoice(SmallVoices.Training.Enhance(refined, formantScale: 0.9f));
        Assert.Equal(
            new Synthesizer(voice).Speak("gear down"), new Synthesizer(SmallVoices.ThroughAFile(voice)).Speak("gear down"));
    }

    [Fact]
    public void A_sequence_regression_learns_what_needs_its_memory()
    {
        var signal = Noise(4000, 0, 1);
        var shape = new NetworkShape(Senones: 0, Width: 32, Hidden: 32, Blocks: 1) { Inputs = 16, Outputs = 16 };
        var regression = new SequenceRegression(shape, [1, .. new float[15]]) { StretchesPerUpdate = 2, InputDropout = 0 };
        var stream = new NetworkStream(regression.Train(signal.Length, stride: 1, Write, epochs: 15, _ => { }));

        var (unseen, input, output) = (Noise(200, 1, 1), new float[16], new float[16]);
        var error = Enumerable.Range(1, unseen.Length - 1).Average(step =>
        {
            input[0] = unseen[step];
            stream.Step(input, output);
            return Math.Pow(output[0] - unseen[step - 1], 2);
        });
        Assert.InRange(error / Decibels.MeanPower(unseen), 0, 0.3);

        void Write(int step, Span<float> input, Span<float> target) =>
            (input[0], target[0]) = (signal[step], signal[Math.Max(0, step - 1)]);
    }

    [Fact]
    public void Variance_scaling_restores_each_direction_by_what_it_lost()
    {
        var random = new Random(0);
        var draws = Enumerable.Range(0, 4000).Select(_ => (Along: random.Gaussian(), Across: random.Gaussian())).ToList();
        static float[] Rotated(float along, float across) => [5 + along + across, along - across];
        var variance = GlobalVarianceTrainer.Fit(
            draws.ConvertAll(draw => Rotated(0.8f * draw.Along, draw.Across)),
            draws.ConvertAll(draw => Rotated(draw.Along, draw.Across)));
        var values = Rotated(0.8f, 2);
        variance.Apply(values);
        AssertClose(Rotated(1, 2), values, 0.02f);
    }

    [Fact]
    public void Every_field_of_a_label_reaches_the_networks()
    {
        var inputs = Enum.GetValues<Feature>().Select(feature =>
        {
            var (features, input) = (new byte[Enum.GetValues<Feature>().Length], new float[ContextEncoder.Size]);
            features[(int)feature] = 1;
            ContextEncoder.Write(new FullContextLabel(features, Prosody.Natural), input);
            return string.Join(' ', input);
        });
        Assert.Distinct(inputs);
    }
}
