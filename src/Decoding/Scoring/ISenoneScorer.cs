namespace Readback.Decoding;

/// <summary>All that the search knows of the audio.</summary>
internal interface ISenoneScorer
{
    /// <summary>The weighted log-likelihood of the present frame, up to a constant that all senones share.</summary>
    float Score(int senone);
}
