using System.Buffers.Binary;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// All that a server is told of 30 ms. From the lowest bit up: 3 bits for each of 13 cells of three frames, 8 for the gate's
/// log-odds, and 3 for the control.
/// </summary>
internal readonly record struct Packet(UInt128 Bits)
{
    public const int Bytes = 16;
    public const int Samples = NetworkInput.FramesPerStep * Timing.FrameShift;

    private const int CellBits = 3;
    private const int GateShift = NetworkInput.FramesPerStep * Cepstrum.Coefficients * CellBits;
    private const int ControlShift = GateShift + 8;
    private const float GateCodesPerNat = 8;

    /// <summary>Stands where the control would.</summary>
    private const int LostCode = 7;

    /// <summary>Keeps the place of 30 ms of which nothing is known.</summary>
    public static Packet Lost { get; } = new((UInt128)LostCode << ControlShift);

    public bool IsLost => ControlCode == LostCode;

    public bool IsValid => IsLost || ControlCode <= (int)DecoderControl.Discard;

    public DecoderControl Control => IsLost ? DecoderControl.Decode : (DecoderControl)ControlCode;

    private int ControlCode => (int)(Bits >> ControlShift);

    /// <summary>The step that has just ended. The gate's code keeps its sign, so both ends admit the same frames.</summary>
    public static Packet Of(FeatureStream features, DecoderControl control)
    {
        var gate = sbyte.CreateSaturating(MathF.Ceiling(features.Newest.SpeechLogOdds * GateCodesPerNat));
        UInt128 bits = (byte)gate;
        for (var age = 0; age < NetworkInput.FramesPerStep; age++)
        {
            for (var i = Cepstrum.Coefficients - 1; i >= 0; i--)
                bits = bits << CellBits | features.Ago(age).Cells[i];
        }

        return new Packet(bits).With(control);
    }

    public static Packet Read(ReadOnlySpan<byte> bytes) => new(BinaryPrimitives.ReadUInt128LittleEndian(bytes));

    public void Write(Span<byte> bytes) => BinaryPrimitives.WriteUInt128LittleEndian(bytes, Bits);

    public Packet With(DecoderControl control) => new(Bits & ~Lost.Bits | (UInt128)(byte)control << ControlShift);

    /// <summary>Takes a stream through the step, as the client's front end took its own.</summary>
    public void Unpack(FeatureStream features)
    {
        var bits = Bits;
        for (var frame = 0; frame < NetworkInput.FramesPerStep; frame++)
        {
            var cells = features.Advance().Cells;
            for (var i = 0; i < cells.Length; i++, bits >>= CellBits)
                cells[i] = (byte)(bits & ((1u << CellBits) - 1));
            features.Restore(IsLost);
        }

        // The gate speaks of earlier frames, which may well have arrived, and its last verdict is the best guess for them.
        if (!IsLost)
            features.Newest.NetworkOutput[^1] = ((sbyte)(byte)bits - 0.5f) / GateCodesPerNat;
        features.EndStep();
    }
}
