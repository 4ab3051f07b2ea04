namespace Readback.Cockpit;

/// <summary>What the copilot would do about an order.</summary>
/// <param name="Words">The readback, or the reason for refusing.</param>
/// <param name="Moves">The parts of the controls that it sets, even if they are so already.</param>
/// <param name="Controls">The controls after it; null if it is refused.</param>
/// <param name="IsDrastic">Whether to ask first.</param>
internal sealed record Decision(string Words, Control Moves, Controls? Controls, bool IsDrastic = false)
{
    public static Decision Unable(string reason) => new($"unable, {reason}", Control.None, null);
}
