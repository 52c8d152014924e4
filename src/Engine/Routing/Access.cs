namespace DistCrowd.Engine.Routing;

/// <summary>The ways that some people may take, and those that they would rather not. All who share one share their route fields.</summary>
/// <param name="Number">Its place among the <see cref="Accesses"/>.</param>
/// <param name="StepFree">Stairs and escalators are closed to them.</param>
/// <param name="Detours">For each door and exit, the metres that they would walk to avoid it: infinite if it is not for them. Empty for none.</param>
internal sealed record Access(int Number, bool StepFree, float[] Detours)
{
    public static Access Free { get; } = new(0, false, []);

    public float Detour(int door) => Detours.Length == 0 ? 0 : Detours[door];

    public bool MayUse(int door) => float.IsFinite(Detour(door));
}

/// <summary>The kinds of access in a scenario, each once.</summary>
internal sealed class Accesses
{
    private readonly List<Access> _all = [Access.Free];

    public int Count => _all.Count;

    public Access this[int number] => _all[number];

    public Access For(bool stepFree, float[] detours)
    {
        detours = detours.AsSpan().ContainsAnyExcept(0f) ? detours : [];
        if (_all.Find(known => known.StepFree == stepFree && known.Detours.AsSpan().SequenceEqual(detours)) is not { } access)
        {
            _all.Add(access = new(Count, stepFree, detours));
        }

        return access;
    }
}
