namespace Readback.Realtime;

/// <summary>Which device is meant: part of a name, or null for the default one.</summary>
internal sealed record DeviceSelector(string? Name, bool IsInput)
{
    public string Kind => IsInput ? "microphone" : "speaker";

    /// <summary>
    /// PulseAudio makes a monitor the default source when it has no microphone. Beside one, that is the user's own choice.
    /// </summary>
    public static IEnumerable<Endpoint> WithoutStandIns(IReadOnlyList<Endpoint> endpoints) =>
        endpoints.Any(endpoint => endpoint is { Device.IsInput: true, IsMonitor: false })
            ? endpoints
            : endpoints.Where(endpoint => !endpoint.IsMonitor);

    /// <summary>A device that has the name whole is preferred to the first that has it in part.</summary>
    /// <exception cref="ReadbackException">There is no such device.</exception>
    public Endpoint Select(IReadOnlyList<Endpoint> endpoints) =>
        (Name is null ? WithoutStandIns(endpoints) : endpoints.Where(endpoint => Matches(endpoint, Name)))
            .Where(endpoint => endpoint.Device.IsInput == IsInput)
            .OrderByDescending(endpoint => Name is null ? endpoint.Device.IsDefault : endpoint.Device.Name.Length == Name.Length)
            .ThenBy(endpoint => endpoint.IsMonitor)
            .FirstOrDefault()
        ?? throw NotFound();

    public ReadbackException NotFound() => new($"no {Kind} {(Name is null ? "was found" : $"has '{Name}' in its name")}");

    /// <summary>"Headset" does not mean "Monitor of Headset".</summary>
    private static bool Matches(Endpoint endpoint, string name) => endpoint.IsMonitor
        ? endpoint.Device.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        : endpoint.Device.Name.Contains(name, StringComparison.OrdinalIgnoreCase);
}
