namespace DistCrowd.Engine.Stages.Claims;

/// <summary>Sorts claims while all regions wait. Sorting whole numbers is several times as quick as comparing claims.</summary>
internal static class ClaimOrder
{
    /// <summary>By person, and otherwise as they were.</summary>
    public static Claim[] ByPerson(IReadOnlyList<Claim> claims)
    {
        var keys = new long[claims.Count];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = ((long)claims[i].Person << 32) + i;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => claims[(int)key]);
    }

    /// <summary>By resource, then by person, and otherwise as they were.</summary>
    public static Claim[] ByResource(IReadOnlyList<Claim> claims) =>
        [.. ByPerson(claims).GroupBy(claim => claim.Resource).OrderBy(resource => resource.Key).SelectMany(resource => resource)];
}
