using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What <c>readback train endpointer</c> fits: a classifier of the <see cref="ProsodicFeatures"/>.</summary>
/// <param name="Classifier">Class 0 is that the speaker has only paused.</param>
internal sealed record FinalityModel(Classifier Classifier)
{
    private static readonly ModelFormat Format = new("ENDP", 2, "an endpointer's model");
    private static readonly Lazy<FinalityModel> Embedded = new(() => Format.LoadEmbedded("english.endpointer", Read));

    public static FinalityModel English => Embedded.Value;

    public static FinalityModel Load(string path) => Format.Load(path, Read);

    /// <summary>The log-odds that the speaker has finished. Garbage has no phones to go by, so after it no one has.</summary>
    /// <param name="phones">Those before a pause, without silences.</param>
    public float LogOdds(ReadOnlySpan<PhoneSegment> phones, ProsodyHistory prosody)
    {
        if (phones is [] or [.., { Phone: PhoneArc.GarbagePhone }])
            return float.NegativeInfinity;
        Span<float> features = stackalloc float[ProsodicFeatures.Count];
        ProsodicFeatures.Measure(phones, prosody, features);
        return LogOdds(features);
    }

    public float LogOdds(ReadOnlySpan<float> features)
    {
        var logOdds = 0f;
        Classifier.Evaluate(features, stackalloc float[Classifier.Hidden.Length], new Span<float>(ref logOdds));
        return logOdds;
    }

    public void Save(string path) => Format.Save(path, Classifier.Write);

    /// <summary>Version 1 is a logistic regression on the first features.</summary>
    private static FinalityModel Read(BinaryReader reader, int version) => new(
        version > 1 ? Classifier.Read(reader) : new Classifier([], [[.. reader.ReadArray<float>(), reader.ReadSingle()]], [[]]));
}
