namespace DistCrowd.Engine;
internal static class Tune { public static float Get(string n, float d) => Environment.GetEnvironmentVariable("H_" + n) is { } s ? float.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : d; }
