namespace Readback.Dsp;

/// <summary>One file format's way to interleaved samples in [-1, 1]. Throws <see cref="InvalidDataException"/>.</summary>
internal interface IAudioDecoder : IDisposable
{
    int SampleRate { get; }

    int Channels { get; }

    /// <summary>Whether the audio ended sooner than the file promised. Known once it has all been read.</summary>
    bool IsTruncated { get; }

    /// <summary>Returns how many samples were written, always for whole sets of channels; 0 at the end.</summary>
    int Read(Span<float> samples);
}
