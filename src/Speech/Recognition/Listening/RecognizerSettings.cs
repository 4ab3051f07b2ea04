using Readback.Decoding;

namespace Readback.Speech.Recognition;

/// <summary>What a program can set of how it is listened to.</summary>
internal sealed class RecognizerSettings
{
    private const string RejectionThreshold = "CFGConfidenceRejectionThreshold";
    private const string ResponseSpeed = "ResponseSpeed";
    private const string ComplexResponseSpeed = "ComplexResponseSpeed";
    private const int UsualThreshold = 60, MaxThreshold = 100;

    private static readonly TimeSpan MaxEndSilence = TimeSpan.FromSeconds(10);
    private static readonly RecognizerOptions Usual = new() { KeepAudio = true };

    /// <summary>SAPI's settings, with its defaults. Only the first three change anything.</summary>
    private readonly Dictionary<string, int> named = new()
    {
        [RejectionThreshold] = UsualThreshold,
        [ResponseSpeed] = 150,
        [ComplexResponseSpeed] = 500,
        ["HighConfidenceThreshold"] = 80,
        ["NormalConfidenceThreshold"] = 50,
        ["LowConfidenceThreshold"] = 20,
        ["ResourceUsage"] = 50,
        ["AdaptationOn"] = 0,
        ["PersistedBackgroundAdaptation"] = 0,
    };

    /// <summary>A new object after each change.</summary>
    public RecognizerOptions Options { get; private set; } = Usual with { Rescorer = SpeechDefaults.Rescorer };

    public TimeSpan InitialSilenceTimeout { get; set => field = Require.Within(value, TimeSpan.Zero, TimeSpan.MaxValue); } =
        TimeSpan.FromSeconds(30);

    public TimeSpan BabbleTimeout { get; set => field = Require.Within(value, TimeSpan.Zero, TimeSpan.MaxValue); }

    public int MaxAlternates { get; set => field = Require.Within(value, 0, int.MaxValue); } = 10;

    public TimeSpan EndSilenceTimeout { get => Wait(ResponseSpeed); set => SetWait(ResponseSpeed, value); }

    public TimeSpan EndSilenceTimeoutAmbiguous { get => Wait(ComplexResponseSpeed); set => SetWait(ComplexResponseSpeed, value); }

    public int this[string settingName]
    {
        get => named.TryGetValue(Require.NotEmpty(settingName), out var value)
            ? value
            : throw new KeyNotFoundException($"There is no setting '{settingName}'. There are: {string.Join(", ", named.Keys)}.");
        set
        {
            _ = this[settingName];
            var time = TimeSpan.FromMilliseconds(value);
            Options = settingName switch
            {
                RejectionThreshold => Options with { Sensitivity = SensitivityAt(Require.Within(value, 0, MaxThreshold)) },
                ResponseSpeed => Options with { Waits = Options.Waits with { Complete = time } },
                ComplexResponseSpeed => Options with { Waits = Options.Waits with { Extendable = time } },
                _ => Options,
            };
            named[settingName] = value;
        }
    }

    /// <summary>The ends of the two scales meet, and so do their defaults.</summary>
    private static float SensitivityAt(int threshold) => threshold <= UsualThreshold
        ? float.Lerp(1, Usual.Sensitivity, (float)threshold / UsualThreshold)
        : float.Lerp(Usual.Sensitivity, 0, (float)(threshold - UsualThreshold) / (MaxThreshold - UsualThreshold));

    private TimeSpan Wait(string name) => TimeSpan.FromMilliseconds(this[name]);

    private void SetWait(string name, TimeSpan value) =>
        this[name] = (int)Require.Within(value, TimeSpan.Zero, MaxEndSilence).TotalMilliseconds;
}
