using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Makes either kind of voice from one speaker's phrases.</summary>
internal sealed class VoiceTrainer
{
    private const float RefinerEpochs = 12;
    private const float PostfilterStrength = 0.1f;
    private const float PitchRange = 1.2f;

    /// <summary>92 ms, the mean phone of unhurried reading. A quicker speaker is slowed toward it.</summary>
    private const float ClearPhoneFrames = 18.4f;
    private const float MaxDurationStretch = 1.2f;

    private readonly IReadOnlyList<RecordedPhrase> phrases;
    private readonly TrainingMonitor monitor;
    private readonly ContextClustering clustering;

    /// <summary>Finds the states, which both kinds need.</summary>
    public VoiceTrainer(IReadOnlyList<RecordedPhrase> phrases, TrainingMonitor monitor)
    {
        this.phrases = phrases;
        this.monitor = monitor;
        Aligner = HsmmAligner.Train(phrases, monitor);
        clustering = new ContextClustering(phrases);
    }

    public HsmmAligner Aligner { get; }

    public ParametricVoice TrainParametric(float formantScale = 1) =>
        new(Enhance(Refine(LessenGenerationError(TrainByLikelihood())), formantScale));

    public ParametricModels TrainByLikelihood()
    {
        var models = Cluster(
            () => clustering.OfFrames(phrase => phrase.VocoderFrames, VocoderFrame.Spectrum, mdlFactor: 1),
            () => clustering.OfFrames(phrase => phrase.VocoderFrames, VocoderFrame.LogAperiodicity, mdlFactor: 2),
            clustering.OfPitch);
        return new ParametricModels(models[0], models[1], models[2], clustering.OfDurations())
        {
            Pulse = GlottalPulseTrainer.Train(phrases),
        };
    }

    public ParametricModels LessenGenerationError(ParametricModels models) =>
        models with { Spectrum = MgeTrainer.Train(models.Spectrum, phrases, monitor) };

    public ParametricModels Refine(ParametricModels models, float epochs = RefinerEpochs) => models with
    {
        Prosody = ProsodyTrainer.Train(phrases, monitor),
        Refiner = RefinerTrainer.Train(models, phrases, epochs, monitor),
    };

    public ParametricModels Enhance(ParametricModels models, float formantScale = 1)
    {
        var phoneFrames = phrases.SelectMany(phrase => phrase.StatesByPhone())
            .Where(states => states[0].Phone.Phone != Phone.Silence).Average(states => states[^1].End - states[0].Start);
        var stretch = Math.Clamp(ClearPhoneFrames / (float)phoneFrames, 1, MaxDurationStretch);
        return models with
        {
            Enhancement = new Enhancement(GlobalVarianceTrainer.Train(models, phrases), PostfilterStrength, PitchRange, stretch)
            {
                Grid = new FrequencyGrid(formantScale),
            },
        };
    }

    /// <param name="parametric">The same speaker's, for the phones that no unit will fit.</param>
    public UnitVoice TrainUnits(ParametricModels parametric)
    {
        var (models, all) = BuildUnits();
        var sound = UnitScreening.Sound(models, all, [.. phrases.SelectMany(phrase => phrase.Phones)]);
        monitor.Note($"dropped {all.Units.Length - sound.Length} of {all.Units.Length} units, which do not fit their labels");
        return new UnitVoice(models with { Parametric = parametric }, all with { Units = sound });
    }

    /// <summary>The database has a unit for every phone of the phrases, in order.</summary>
    public (UnitModels Models, UnitDatabase Database) BuildUnits()
    {
        var streams = Cluster(
            () => clustering.OfFrames(phrase => phrase.UnitFrames, UnitFrame.Spectrum, mdlFactor: 0.7),
            clustering.OfPitch,
            () => clustering.OfPhones(BoundaryDelta, mdlFactor: 1));
        var models = new UnitModels(streams[0], streams[1], clustering.OfDurations(), streams[2]);
        return (models, new UnitDatabase(
            [.. Units(models.Spectrum.Tree, models.Pitch.Tree)],
            UnitFeatures.Of([.. phrases.SelectMany(phrase => phrase.UnitFrames.Values)]),
            UnitAudio.Encode([.. phrases.SelectMany(phrase => phrase.Samples)])));
    }

    private static float[] BoundaryDelta(RecordedPhrase phrase, RecordedState[] states)
    {
        var start = states[0].Start;
        return
        [
            .. phrase.UnitFrames[start][UnitFrame.Joined].ToArray()
            .Zip(phrase.UnitFrames[start - 1].ToArray(), (now, before) => now - before),
        ];
    }

    private ClusteredStream[] Cluster(params Func<ClusteredStream>[] jobs) =>
        monitor.Map("Clustering the contexts", jobs, job => job());

    private IEnumerable<Unit> Units(ContextTree spectrum, ContextTree pitch)
    {
        var offset = 0;
        foreach (var phrase in phrases)
        {
            foreach (var states in phrase.StatesByPhone())
            {
                PerState frames = default, spectrumLeaves = default, pitchLeaves = default;
                foreach (var (phone, state, start, end) in states)
                {
                    frames[state] = end - start;
                    spectrumLeaves[state] = spectrum.LeafOf(state, phone.Features);
                    pitchLeaves[state] = pitch.LeafOf(state, phone.Features);
                }

                yield return new Unit(
                    states[0].Phone.Phone,
                    offset + states[0].Start,
                    states[^1].End - states[0].Start,
                    frames,
                    spectrumLeaves,
                    pitchLeaves);
            }

            offset += phrase.Pitch.Frames;
        }
    }
}
