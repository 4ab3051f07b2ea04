using System.Globalization;

namespace Readback.Cockpit;

/// <summary>An aircraft's instruments and levers, in the properties that its file names.</summary>
internal sealed class PropertyPanel(PropertyClient client, AircraftType type)
{
    /// <summary>No reading comes near it, so what is past it is nonsense.</summary>
    private const double MaxMagnitude = 1e8;

    private readonly HashSet<string> watched =
    [
        .. type.Instruments.Values.Select(source => source.Property),
        .. type.Levers.Values.Select(assignments => ShownBy(assignments)?.Property).OfType<string>(),
        .. type.Levers.Values.SelectMany(assignments => assignments).OfType<Assignment.Copy>().Select(copy => copy.From),
    ];

    private Dictionary<string, string> values = [];

    public Limits Limits => type.Limits;

    /// <summary>0 if it is missing.</summary>
    public double this[Instrument instrument] => Read(instrument) ?? 0;

    /// <summary>Sends what has been set, and then reads everything afresh.</summary>
    public async Task RefreshAsync(CancellationToken cancellation) => values = await client.GetAsync(watched, cancellation);

    public bool Has(Lever lever) => type.Levers.ContainsKey(lever);

    public bool IsOn(Instrument instrument) => this[instrument] != 0;

    public double? Read(Instrument instrument) =>
        !type.Instruments.TryGetValue(instrument, out var source) ? null
        : source.IsNegated ? (NumberIn(source.Property) == 0 ? 1 : 0)
        : NumberIn(source.Property);

    public double? Read(Lever lever) =>
        ShownBy(type.Levers.GetValueOrDefault(lever, [])) is { } shown ? NumberIn(shown.Property) / shown.Factor : null;

    public void Set(Lever lever, bool isOn) => Assign(lever, factor => factor == 1 ? Text(isOn) : Text(isOn ? factor : 0));

    public void Set(Lever lever, double value = 1) => Assign(lever, factor => Text(value * factor));

    /// <summary>A lever is read from the first property that takes its value.</summary>
    private static Assignment.Scaled? ShownBy(Assignment[] assignments) =>
        assignments.OfType<Assignment.Scaled>().FirstOrDefault();

    private static string Text(bool isOn) => isOn ? "true" : "false";

    private static string Text(double number) => number.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>Any other word, such as the name of an autopilot's mode, counts as true.</summary>
    private double? NumberIn(string property) => values[property] switch
    {
        "" => null,
        "false" => 0,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
            Math.Abs(number) < MaxMagnitude ? number : null,
        _ => 1,
    };

    private void Assign(Lever lever, Func<double, string> scaled)
    {
        foreach (var assignment in type.Levers.GetValueOrDefault(lever, []))
        {
            client.Set(assignment.Property, assignment switch
            {
                Assignment.Scaled { Factor: var factor } => scaled(factor),
                Assignment.Copy { From: var from } => values[from],
                _ => ((Assignment.Constant)assignment).Text,
            });
        }
    }
}
