using System.Globalization;

namespace DistCrowd.Grains.Regions;

/// <summary>Names a region grain: one of so many regions of a run, in one epoch.</summary>
internal readonly record struct RegionKey(string Run, int Epoch, int Number, int Count)
{
    public static RegionKey Parse(string key)
    {
        string[] parts = key.Split('/');
        int[] numbers = Array.ConvertAll(parts[1..], part => int.Parse(part, CultureInfo.InvariantCulture));
        return new(parts[0], numbers[0], numbers[1], numbers[2]);
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Run}/{Epoch}/{Number}/{Count}");
}
