namespace Readback.AI;

/// <summary>What the two clients have in common.</summary>
internal static class Clients
{
    public const string Provider = "readback";

    /// <summary>The warning that Microsoft.Extensions.AI gives of its speech interfaces, which may yet change.</summary>
    public const string ExperimentalId = "MEAI001";

    public static void RequireEnglish(string? language)
    {
        if (language?.Split('-', '_')[0].ToLowerInvariant() is not (null or "" or "en" or "english"))
            throw new NotSupportedException($"Readback has only English, and not '{language}'. Use another client for it.");
    }

    /// <summary>The first of some services that is of a type. None has a key.</summary>
    public static object? FindService(Type serviceType, object? serviceKey, params object[] services)
    {
        ArgumentNullException.ThrowIfNull(serviceType);
        return serviceKey is null ? Array.Find(services, serviceType.IsInstanceOfType) : null;
    }
}
