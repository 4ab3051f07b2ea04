namespace Readback.Cockpit;

/// <summary>The envelope of our light jet, in knots and feet.</summary>
internal static class Limits
{
    public const int MaxFlaps = 3;
    public const int GearSpeed = 200;
    public const int Ceiling = 41_000;
    public const int MinSelectedAltitude = 500;

    private static readonly int[] FlapSpeeds = [320, 200, 180, 160];
    private static readonly int[] StallSpeeds = [115, 105, 98, 90];

    public static int FlapSpeed(int flaps) => FlapSpeeds[flaps];

    public static int StallSpeed(int flaps) => StallSpeeds[flaps];

    /// <summary>The least that may be selected: a fifth over the stall, to the next five knots.</summary>
    public static int MinSpeed(int flaps) => 5 * (int)Math.Ceiling(1.2 * StallSpeed(flaps) / 5);

    public static int MaxSpeed(Controls controls) =>
        Math.Min(FlapSpeed(controls.Flaps), controls.IsGearDown ? GearSpeed : int.MaxValue);
}
