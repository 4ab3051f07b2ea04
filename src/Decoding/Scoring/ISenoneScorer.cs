namespace Readback.Decoding;

/// <summary>All that the search knows of the audio.</summary>
internal interface ISenoneScorer
{
    /// <summary>Every senone's score, if they are all at hand, which saves a call for each. Otherwise empty.</summary>
    ReadOnlySpan<float> Table => [];

    /// <summary>The weighted log-likelihood of the present frame, up to a constant that all senones share.</summary>
    float Score(int senone);
}
