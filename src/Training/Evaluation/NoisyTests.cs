using Readback.Dsp;

namespace Readback.Training;

/// <summary>Adds noise to tests, the same way every time.</summary>
internal static class NoisyTests
{
    /// <summary>The tests take turns with the noises, each from a place of its own in it.</summary>
    /// <param name="turn">Which noise the first test takes; other values give other mixtures.</param>
    public static TestCase[] Mix(
        IReadOnlyList<TestCase> tests, IReadOnlyList<float[]> noises, float snrDecibels, SnrMeasure measure, int turn = 0) =>
    [
        .. tests.Select((test, i) => test with
        {
            Samples = NoiseMixer.Mix(
                test.Samples,
                noises[(i + turn) % noises.Count],
                snrDecibels,
                measure,
                RandomDraws.Numbered(turn * tests.Count + i)),
        }),
    ];
}
