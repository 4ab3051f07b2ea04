using System.Runtime.CompilerServices;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>One number for each state of a phone.</summary>
[InlineArray(ClusteredStream.StatesPerPhone)]
internal struct PerState
{
    private int element;
}

/// <summary>One recorded phone.</summary>
/// <param name="SpectrumLeaves">The tree leaves of its recorded context, to compare with those of the target.</param>
internal readonly record struct Unit(
    Phone Phone, int FirstFrame, int Frames, PerState StateFrames, PerState SpectrumLeaves, PerState PitchLeaves)
{
    public int EndFrame => FirstFrame + Frames;
}

/// <summary>Where each feature lies among those that describe 5 ms of a unit.</summary>
internal static class UnitFrame
{
    public const int Cepstra = 13;
    public const int LogF0 = Cepstra;

    /// <summary>1 where voiced and 0 elsewhere.</summary>
    public const int Voicing = LogF0 + 1;

    /// <summary>Includes one unused value, to fill a whole number of SIMD vectors.</summary>
    public const int Width = 16;

    public static Range Spectrum => ..Cepstra;

    public static Range Pitch => LogF0..Voicing;

    /// <summary>The spectrum and the pitch.</summary>
    public static Range Joined => ..Voicing;
}

/// <summary>A unit that is considered for a phone, with its features decoded.</summary>
/// <param name="Features">From the frame before its first to the one after its last.</param>
internal sealed record Candidate(Unit Unit, float[] Features)
{
    public ReadOnlySpan<float> Frame(int frame) => Features.AsSpan((frame + 1) * UnitFrame.Width, UnitFrame.Width);

    /// <summary>0 if the frame is unvoiced.</summary>
    public float HertzAt(int frame) => Frame(frame)[UnitFrame.Voicing] * MathF.Exp(Frame(frame)[UnitFrame.LogF0]);
}

/// <summary>
/// The unit database, or inventory: the recordings end to end, with their features and their segmentation into phones.
/// </summary>
internal sealed record UnitDatabase(Unit[] Units, UnitFeatures Features, UnitAudio Audio)
{
    public static UnitDatabase Read(BinaryReader reader, int version) =>
        new(reader.ReadArray<Unit>(), UnitFeatures.Read(reader, version), UnitAudio.Read(reader, version));

    public Candidate CandidateOf(Unit unit) => new(unit, Features.Decode(unit.FirstFrame - 1, unit.Frames + 2));

    /// <summary>The sound of some units that follow one another in the recordings.</summary>
    public Stretch StretchOf(Candidate[] run)
    {
        const int Margin = UnitConcatenator.Margin;
        float[] hertz = [.. run.SelectMany(one => Enumerable.Range(0, one.Unit.Frames).Select(one.HertzAt))];
        var start = run[0].Unit.FirstFrame * PitchTrack.Shift - Margin;
        return new Stretch(Audio.Decode(start, hertz.Length * PitchTrack.Shift + 2 * Margin), hertz);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Units);
        Features.Write(writer);
        Audio.Write(writer);
    }
}
