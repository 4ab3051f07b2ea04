using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What is kept of one frame.</summary>
/// <param name="Filler">With its gain measured from the frame's best senone, as the history's scores are.</param>
/// <param name="Level">In decibels.</param>
internal readonly record struct PastFrame(FillerFrame Filler, float Level, float SpeechLogOdds, bool MayBegin);

/// <summary>
/// The last 15 s of a stream, for the second pass: each senone's score in one byte, the features that the Gaussians score,
/// and what was known of each frame.
/// </summary>
internal sealed class AcousticHistory(int senones, int framesPerRow) : ISenoneScorer
{
    /// <summary>A senone's deficit is how far it scored below the best one. This many codes make a nat.</summary>
    public const float CodesPerNat = 32;

    private const int Capacity = 1536;
    private const int Step = NetworkInput.FramesPerStep;

    private static readonly float[] Likelihoods =
        [.. Enumerable.Range(0, 256).Select(deficit => MathF.Exp(-deficit / CodesPerNat))];

    private readonly byte[] deficits = GC.AllocateUninitializedArray<byte>(Capacity / framesPerRow * senones);
    private readonly PastFrame[] frames = new PastFrame[Capacity];
    private readonly float[] features = GC.AllocateUninitializedArray<float>(Capacity / Step * 2 * DeltaFilter.Dimensions);
    private float bestScore;
    private int replayedRow;
    private float replayedMinScore;

    public ProsodyHistory Prosody { get; } = new();

    /// <summary>Null if there is no rescorer.</summary>
    public AudioHistory? Audio { get; init; }

    /// <summary>For how many frames the scores stay the same.</summary>
    public int FramesPerRow => framesPerRow;

    /// <summary>The frame after the last.</summary>
    public long End { get; private set; }

    /// <summary>The oldest frame that is still whole.</summary>
    public long Start => Math.Max(0, End - Capacity + Step);

    /// <summary>A frame outside the history stands for the nearest one within it.</summary>
    public ref readonly PastFrame this[long frame] => ref frames[Clamp(frame) % Capacity];

    /// <summary>A senone's likelihood over the best one's.</summary>
    public static float LikelihoodOf(byte deficit) => Likelihoods[deficit];

    /// <summary>Adds the frame that a scorer is at, once the searches have asked what they need of it.</summary>
    public void Add(FrameScorer scorer, Observation frame, FillerFrame filler, bool mayBegin)
    {
        if (End % framesPerRow == 0)
            bestScore = Encode(scorer.ScoreAll([])[..senones], deficits.AsSpan(OffsetOf(End), senones));
        if (End % Step <= Step / 2)
        {
            frame.Features.CopyTo(StepOf(End));
            frame.Variances.CopyTo(StepOf(End)[DeltaFilter.Dimensions..]);
        }

        var relative = filler with { Gain = filler.Gain - bestScore };
        frames[End++ % Capacity] = new PastFrame(relative, frame.Level, frame.SpeechLogOdds, mayBegin);
    }

    public void Clear()
    {
        End = 0;
        Prosody.Clear();
    }

    public ReadOnlySpan<byte> DeficitsAt(long frame) => deficits.AsSpan(OffsetOf(Clamp(frame)), senones);

    /// <summary>The unweighted score of the middle frame of the step that holds a frame.</summary>
    public float LogLikelihood(long frame, GaussianMixture mixture)
    {
        var step = StepOf(Clamp(frame));
        return mixture.LogLikelihood(step[..DeltaFilter.Dimensions], step[DeltaFilter.Dimensions..]);
    }

    /// <summary>The score of the best of some senones.</summary>
    public float BestScore(long frame, Range among) => -TensorPrimitives.Min(DeficitsAt(frame)[among]) / CodesPerNat;

    /// <summary>The sum of the <see cref="FillerFrame.SpeechEvidence"/> from one frame up to another.</summary>
    public float SpeechEvidenceIn(long start, long end)
    {
        var sum = 0f;
        for (var frame = start; frame < end; frame++)
            sum += this[frame].Filler.SpeechEvidence;
        return sum;
    }

    /// <summary>What a search needs to go through a frame again. The scorer is valid until the next call.</summary>
    /// <param name="minScore">No senone scores less.</param>
    public (ISenoneScorer Scorer, FillerFrame Filler) Replay(long frame, float minScore = float.MinValue)
    {
        (replayedRow, replayedMinScore) = (OffsetOf(Clamp(frame)), minScore);
        return (this, this[frame].Filler);
    }

    float ISenoneScorer.Score(int senone) => Math.Max(replayedMinScore, -deficits[replayedRow + senone] / CodesPerNat);

    /// <summary>Writes how far each score is below the best, and returns that one.</summary>
    private static float Encode(ReadOnlySpan<float> scores, Span<byte> codes)
    {
        var best = TensorPrimitives.Max(scores);
        for (; scores.Length >= Vector128<byte>.Count; scores = scores[Vector128<byte>.Count..])
        {
            var some = MemoryMarshal.Cast<float, Vector128<float>>(scores);
            Vector128.Narrow(Vector128.Narrow(Code(some[0]), Code(some[1])), Vector128.Narrow(Code(some[2]), Code(some[3])))
                .CopyTo(codes);
            codes = codes[Vector128<byte>.Count..];
        }

        for (var i = 0; i < scores.Length; i++)
            codes[i] = (byte)Code(Vector128.Create(scores[i]))[0];
        return best;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector128<uint> Code(Vector128<float> score)
        {
            var deficit = Vector128.MinNative((Vector128.Create(best) - score) * CodesPerNat, Vector128.Create(255f));
            return Vector128.ConvertToInt32Native(deficit).AsUInt32();
        }
    }

    private Span<float> StepOf(long frame) =>
        features.AsSpan((int)(frame % Capacity) / Step * 2 * DeltaFilter.Dimensions, 2 * DeltaFilter.Dimensions);

    private long Clamp(long frame) => Math.Clamp(frame, Start, Math.Max(0, End - 1));

    private int OffsetOf(long frame) => (int)(frame % Capacity) / framesPerRow * senones;
}
