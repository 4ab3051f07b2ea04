using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>Corrections to noisy cepstra that are learned from stereo data (the survey's sections 5.1.1 and 5.1.2).</summary>
internal static class CepstralCorrections
{
    private const int Width = Cepstrum.Coefficients;

    /// <summary>
    /// One correction for each range of a frame's SNR, and each codeword within it. With one codeword this is SDCN, and with more
    /// FCDCN.
    /// </summary>
    public static Func<Spectra, float[][]> BySnrAndCodeword(IEnumerable<StereoPair> pairs, int decibelsPerRange, int codewords)
    {
        var ranges = FramesOf(pairs).GroupBy(frame => RangeOf(frame.Snr)).ToDictionary(range => range.Key, range =>
        {
            var book = new Codewords([.. range.Select(frame => frame.Noisy)], codewords);
            var cells = Array.ConvertAll(book.Means, _ => new Moments(Width));
            foreach (var frame in range)
                cells[book.Nearest(frame.Noisy)].Add(frame.Correction);
            return (Book: book, Corrections: Array.ConvertAll(cells, cell => cell.Mean()));
        });
        return speech => [.. speech.Cepstra.Zip(speech.FrameSnrs, Correct)];

        int RangeOf(float snr) => (int)Math.Clamp(snr, 0, 32) / decibelsPerRange;

        float[] Correct(float[] noisy, float snr)
        {
            var (book, corrections) = ranges[RangeOf(snr)];
            return [.. noisy.Zip(corrections[book.Nearest(noisy)], (value, correction) => value + correction)];
        }
    }

    /// <summary>
    /// A mixture of noisy speech for each environment, with a correction for each Gaussian. The likeliest is used.
    /// </summary>
    public static Func<Spectra, float[][]> Splice(IEnumerable<StereoPair> pairs, int components)
    {
        var environments = Cores.Map([.. pairs.GroupBy(pair => pair.Environment)], environment =>
        {
            var frames = FramesOf(environment).ToList();
            var mixture = MixtureTrainer.Fit(
                [.. frames.Select(frame => frame.Noisy)], components, [.. Enumerable.Repeat(0.02f, Width)]);
            var cells = Array.ConvertAll(mixture.Components, _ => new Moments(Width));
            var shares = new float[cells.Length];
            foreach (var frame in frames)
            {
                mixture.Responsibilities(frame.Noisy, shares);
                foreach (var (cell, share) in cells.Zip(shares))
                    cell.Add(frame.Correction, share);
            }

            return (Mixture: mixture, Corrections: Array.ConvertAll(cells, cell => cell.Mean()));
        });
        return speech =>
        {
            var (mixture, corrections) = environments.MaxBy(
                one => speech.Cepstra.Sum(frame => one.Mixture.LogLikelihood(frame, [])));
            var shares = new float[corrections.Length];
            return Array.ConvertAll(speech.Cepstra, noisy =>
            {
                float[] corrected = [.. noisy];
                mixture.Responsibilities(noisy, shares);
                foreach (var (correction, share) in corrections.Zip(shares))
                    TensorPrimitives.MultiplyAdd<float>(correction, share, corrected, corrected);
                return corrected;
            });
        };
    }

    private static IEnumerable<Frame> FramesOf(IEnumerable<StereoPair> pairs) =>
        from pair in pairs
        from frame in pair.Noisy.Cepstra.Zip(pair.Clean.Cepstra, pair.Noisy.FrameSnrs)
        select new Frame(frame.First, [.. frame.Second.Zip(frame.First, (clean, noisy) => clean - noisy)], frame.Third);

    private sealed record Frame(float[] Noisy, float[] Correction, float Snr);
}
