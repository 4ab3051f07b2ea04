using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Acoustic echo cancellation (AEC) with no added delay: delay estimation, clock drift compensation, an adaptive filter,
/// double-talk detection and residual echo suppression. When the error is too large it estimates the delay afresh, and trains a
/// shadow filter there, which takes over only if it proves better. It rests between replies.
/// </summary>
internal sealed class EchoCanceller
{
    /// <summary>How much of the past a shadow filter is trained on.</summary>
    public const int TrainingFrames = DelayEstimator.CaptureLength / Frame;

    private const int Frame = Timing.FrameShift;

    /// <summary>How long a room may reverberate after the last echo begins.</summary>
    private const int TailFrames = 45;

    /// <summary>With less of the render signal than this, chance correlations are too common.</summary>
    private const int MinRenderFrames = 25;

    /// <summary>The longest that an echo can take to reach the microphone.</summary>
    private const int LatestEchoFrames = DelayEstimator.MaxDelay / Frame + 4;
    private const int SearchIntervalFrames = 5;
    private const int RealignFrames = 50;

    /// <summary>A quiet capture soon rules out an echo. A loud one does so only after no filter has fitted it.</summary>
    private const float QuietFrameWeight = 5;

    /// <summary>The two filters are compared on this many of the latest frames.</summary>
    private const int ComparedFrames = 20;

    /// <summary>A filter that adds this much power, as after headphones are plugged in, is dropped.</summary>
    private const float MaxErrorToCapture = 4;

    /// <summary>
    /// A filter that leaves less than this of the recent echo is kept. As an echo dies away, a new one easily does better on the
    /// little that is left, and no person could be heard until it had earned trust.
    /// </summary>
    private const float MinSuspectErrorToEcho = 0.01f;

    private readonly RenderBuffer render;
    private readonly RenderSpeechDetector? renderSpeech;
    private readonly DelayEstimator delayEstimator = new();
    private readonly RenderUnderrunDetector underruns = new();
    private readonly FilterTrust trust = new();
    private readonly NoiseFloorEstimator noise = new();
    private readonly Subbands errorBands = new();
    private readonly ResidualEchoEstimator residual;
    private readonly DoubleTalkDetector doubleTalk;
    private readonly ResidualEchoSuppressor suppressor;
    private readonly SlidingWindow captureHistory = new(DelayEstimator.CaptureLength);
    private readonly SlidingWindow errorHistory = new(ComparedFrames * Frame);
    private readonly float[] newRender = new float[DelayEstimator.CaptureLength];
    private EchoPath main;
    private EchoPath shadow;
    private long capturePosition;
    private long renderPosition;
    private long renderFrames;
    private long framesSinceRender = int.MaxValue;
    private long framesSinceSearch;
    private int framesToRealign;
    private bool hasFilter;

    /// <param name="renderSpeech">Without it, every sound is taken for speech.</param>
    public EchoCanceller(RenderBuffer render, RenderSpeechDetector? renderSpeech = null)
    {
        (this.render, this.renderSpeech) = (render, renderSpeech);
        residual = new ResidualEchoEstimator(trust);
        doubleTalk = new DoubleTalkDetector(trust, residual, noise);
        suppressor = new ResidualEchoSuppressor(residual, noise);
        (main, shadow) = (new EchoPath(render), new EchoPath(render));
    }

    /// <summary>Whether the last frame may have held nothing but echo and noise.</summary>
    public bool IsEchoOnly { get; private set; }

    /// <summary>Whether a new filter has just shown the last <see cref="TrainingFrames"/> to have been mostly echo.</summary>
    public bool HasFoundNewPath { get; private set; }

    /// <summary>Whether to assume no echo until one is found. By default, an echo is assumed until it is ruled out.</summary>
    public bool PresumesNoEcho { get; set; }

    /// <summary>For when there is no filter.</summary>
    private bool IsEchoRuledOut => PresumesNoEcho || trust.IsFull;

    private double Delay => renderPosition - capturePosition - main.Drift.Offset;

    /// <summary>Whether anything has been played lately enough to be heard.</summary>
    public bool CanHaveEcho =>
        framesSinceRender < TailFrames + (hasFilter ? Math.Max(0, Delay) : DelayEstimator.MaxDelay) / Frame;

    /// <summary>Cleans one frame in place.</summary>
    /// <param name="renderedSamples">How many samples had been played when the frame was captured.</param>
    public void Process(Span<float> frame, long renderedSamples)
    {
        AdvanceCapture(frame);
        AdvanceRender(renderedSamples);
        var isUnexplained = hasFilter && CanHaveEcho ? Cancel(frame) : PassThrough(frame);
        IsEchoOnly = CanHaveEcho && renderSpeech is not { IsAfterNonSpeech: true }
            && (hasFilter ? !doubleTalk.IsNearEnd || framesToRealign > 0 : !IsEchoRuledOut);
        HasFoundNewPath = false;
        if (CanHaveEcho && isUnexplained && renderFrames >= MinRenderFrames && framesSinceSearch >= SearchIntervalFrames)
            SearchForPath();
    }

    /// <summary>Forgets the echo path, or that there is none. After a gap in the audio, its delay no longer holds.</summary>
    public void Reset()
    {
        (hasFilter, renderFrames) = (false, 0);
        trust.Reset();
    }

    private void AdvanceCapture(ReadOnlySpan<float> frame)
    {
        capturePosition += Frame;
        captureHistory.Add(frame);
        main.Drift.Advance();
        framesSinceSearch++;
    }

    private void AdvanceRender(long renderedSamples)
    {
        var samples = newRender.AsSpan(0, (int)Math.Clamp(renderedSamples - renderPosition, 0, newRender.Length));
        renderPosition = renderedSamples;
        render.CopyBefore(renderPosition, samples);
        var isActive = !samples.IsAllZero();
        framesSinceRender = isActive ? 0 : framesSinceRender + 1;
        renderFrames += isActive ? 1 : 0;
        renderSpeech?.Observe(samples, framesSinceRender);

        // Until the new delay is found, a large error is not double talk. It can be found only while sound is played.
        framesToRealign = underruns.Observe(renderPosition - capturePosition) && hasFilter
            ? RealignFrames + (int)Math.Clamp(Delay, 0, DelayEstimator.MaxDelay) / Frame
            : Math.Max(0, framesToRealign - (isActive ? 1 : 0));

        // After the loudspeaker has been away, the two positions are too far apart for the old delay to hold.
        if (hasFilter && Math.Abs(Delay - DelayEstimator.MaxDelay / 2) > DelayEstimator.MaxDelay)
            Reset();
    }

    /// <summary>Returns whether the frame holds more than noise.</summary>
    private bool PassThrough(ReadOnlySpan<float> frame)
    {
        var isLoud = AnalyzeError(frame) > noise.Ceiling;
        if (hasFilter)
            trust.Pause();
        else if (framesSinceRender == 0 && renderFrames > LatestEchoFrames)
            trust.Raise(isLoud ? 1 : QuietFrameWeight);
        return isLoud;
    }

    /// <inheritdoc cref="DoubleTalkDetector.IsUnexplained"/>
    private bool Cancel(Span<float> frame)
    {
        main.Cancel(frame, capturePosition);
        var errorPower = AnalyzeError(frame);
        residual.Update(main.Filter);
        doubleTalk.Observe(captureHistory.Samples[^Frame..], frame, main.Filter.EchoEstimate, errorBands);
        suppressor.Suppress(frame, errorPower);
        return doubleTalk.IsUnexplained;
    }

    /// <summary>Returns its power.</summary>
    private float AnalyzeError(ReadOnlySpan<float> error)
    {
        var power = Decibels.MeanPower(error);
        noise.Add(power);
        errorHistory.Add(error);
        errorBands.Analyze(errorHistory.Samples);
        return power;
    }

    private void SearchForPath()
    {
        framesSinceSearch = 0;
        var errorPower = Decibels.MeanPower(errorHistory.Samples);
        if (hasFilter && errorPower < MinSuspectErrorToEcho * residual.EchoEnvelope)
            return;

        var capturePower = Decibels.MeanPower(captureHistory.Samples[^errorHistory.Samples.Length..]);
        var isSuspect = !hasFilter || doubleTalk.HasPathChanged
            || errorPower > trust.Between(untrusted: 0.2f, trusted: 0.8f) * capturePower;
        if (isSuspect && IsShadowBetter(errorPower))
            PromoteShadow();
        else if (hasFilter && errorPower > MaxErrorToCapture * capturePower)
            Reset();
    }

    private bool IsShadowBetter(float errorPower)
    {
        // A guess at the delay is worth a shadow filter only while an echo is neither known nor ruled out.
        var (delay, isReliable) = delayEstimator.Estimate(captureHistory.Samples, render, renderPosition);
        if (!isReliable && (hasFilter || IsEchoRuledOut))
            return false;

        // A converged main filter may be wrong only for a moment, so the shadow must beat it by the widest margin.
        var maxShare = hasFilter ? (trust.HasConverged ? 0.35f : 0.7f) : isReliable ? 0.9f : 0.6f;
        var error = shadow.Train(
            captureHistory.Samples, capturePosition, renderPosition - delay, minGain: hasFilter ? main.PriorGain / 2 : 0);
        return Decibels.MeanPower(error[^errorHistory.Samples.Length..]) < maxShare * errorPower;
    }

    private void PromoteShadow()
    {
        (main, shadow) = (shadow, main);
        (hasFilter, HasFoundNewPath) = (true, true);
        trust.Reset();
        residual.Reset();
        doubleTalk.Reset();
        errorHistory.Clear();
    }
}
