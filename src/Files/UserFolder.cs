namespace Readback.Dsp;

/// <summary>Where Readback keeps files for one user, each of which can be made or fetched again.</summary>
internal static class UserFolder
{
    /// <summary>It may not exist yet. Null for an account that has no home, as a service's may not.</summary>
    public static string? Named(string name) =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify)
            is [_, ..] data ? Path.Combine(data, "readback", name) : null;
}
