namespace Readback.Cockpit;

/// <summary>Where audio can come from or go to, the preferred first.</summary>
internal enum Route
{
    Browser,
    Host,

    /// <summary>A timer, which keeps the loop turning when there is no device.</summary>
    Nowhere,
}

/// <summary>Lets only the best of several routes through, and falls back to the next when that one goes quiet.</summary>
internal sealed class RouteSelector
{
    public const int TimeoutMilliseconds = 500;

    /// <summary>A busy browser can stall for longer and lose nothing. After a second the loop would reopen its devices.</summary>
    public const int BrowserTimeoutMilliseconds = 900;

    private readonly long[] lastSeen = new long[Enum.GetValues<Route>().Length];

    public Route Active => Enum.GetValues<Route>().FirstOrDefault(IsAlive, Route.Nowhere);

    /// <summary>Notes that a route is alive, and returns whether no better one is.</summary>
    public bool Claim(Route route)
    {
        Volatile.Write(ref lastSeen[(int)route], Environment.TickCount64);
        return (route == Route.Browser || !IsAlive(Route.Browser)) && (route != Route.Nowhere || !IsAlive(Route.Host));
    }

    public bool IsAlive(Route route) => Environment.TickCount64 - Volatile.Read(ref lastSeen[(int)route])
        < (route == Route.Browser ? BrowserTimeoutMilliseconds : TimeoutMilliseconds);
}
