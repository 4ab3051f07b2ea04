namespace Readback.Synthesis;

/// <summary>The parameters of a phrase, which may be worked out only when the vocoder comes to them.</summary>
internal interface IFrameSource
{
    /// <summary>A <see cref="VocoderFrame"/>. Past the last one, it repeats it.</summary>
    Span<float> this[int frame] { get; }
}
