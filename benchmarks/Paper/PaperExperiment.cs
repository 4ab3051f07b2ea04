namespace Readback.Benchmarks;

/// <summary>
/// The front ends of Wan and Lee 2006, section 4, and ours, each with a warm window and its own acoustic scale.
/// </summary>
internal static class PaperExperiment
{
    private static readonly Normalization Plain = new(Method.Quantization, IsGated: true);

    private static readonly (string Name, Normalization Front)[] AsPrinted =
    [
        ("HQ", Plain with { IsGated = false }),
        ("Histogram equalisation", new(Method.Equalization, IsGated: false)),
        ("HQ, median shift and both uncertainties", Plain with { IsGated = false, Compensation = new(1, 0.5f, 1) }),
    ];

    private static readonly (string Name, Normalization Front)[] Gated =
    [
        ("HQ", Plain),
        ("Mean normalisation", new(Method.MeanNormalization, IsGated: true)),
        ("Histogram equalisation", new(Method.Equalization, IsGated: true)),
        ("HQ, median shift and both uncertainties", Plain with { Compensation = new(1, 0.5f, 1) }),
        ("HQ, quantisation uncertainty 0.3", Plain with { Compensation = new(0, 0, 0.3f) }),
        ("HQ, noise-rank uncertainty 0.1", Following(shift: 0, uncertainty: 0.1f)),
        ("HQ, noise-rank uncertainty 0.5", Following(shift: 0, uncertainty: 0.5f)),
        ("HQ, noise-rank shift 0.5", Following(shift: 0.5f, uncertainty: 0)),
        ("HQ, noise-rank shift 1", Following(shift: 1, uncertainty: 0)),
        ("HQ, a third of the window anchored", Plain with { Anchors = MovingWindow.Length / 2 }),
    ];

    public static void Run()
    {
        var trials = new DigitTrials();
        Compare(trials, "Gated window", Gated);
        Compare(trials, "Window as printed", AsPrinted);
        LinkExperiment.Run(trials);
    }

    private static Normalization Following(float shift, float uncertainty) =>
        Plain with { Compensation = new(shift, uncertainty, 0) { FollowsNoise = true } };

    /// <summary>Each is compared with the first.</summary>
    private static void Compare(DigitTrials trials, string title, (string Name, Normalization Front)[] fronts)
    {
        Report.Table(title, "Scale", "Wide: clean", "In noise", "Over HQ", "Telephone: clean", "In noise", "Over HQ");
        DigitScores? reference = null;
        foreach (var (name, front) in fronts)
        {
            var outcome = trials.Run(front, front.Apply, trials.Conditions);
            reference ??= outcome;
            Report.Row([name, string.Join(", ", outcome.Scales.Distinct()), .. Cells(trials.Wide), .. Cells(trials.Telephone)]);

            string[] Cells(Range strings) =>
            [
                Report.WordAccuracy(outcome.ByString(strings, ..1)),
                Report.WordAccuracy(outcome.ByString(strings, 1..)),
                outcome == reference ? "" : Report.PairedGain(outcome.ByString(strings, 1..), reference.ByString(strings, 1..)),
            ];
        }
    }
}
