using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior;

/// <summary>Looks up the people whom an element names.</summary>
internal static class Persons
{
    public static Cohort[] Cohorts(Pattern pattern, string referrer, Blueprint blueprint) =>
        [.. new Names("crowd or source", blueprint.Population.Cohorts.Select(cohort => cohort.Settings.Id)).Match(pattern, referrer, blueprint.Problems).Select(number => blueprint.Population.Cohorts[number])];

    /// <summary>Those of some crowds, or those with some numbers; in order.</summary>
    public static IEnumerable<int> Named(Pattern? crowds, IReadOnlyList<int>? ids, Place place, string referrer, Blueprint blueprint)
    {
        if ((crowds is null) == (ids is null))
        {
            blueprint.Problems.Add(place, $"{referrer} needs exactly one of \"crowd\" and \"ids\".");
        }

        foreach (int id in ids?.Where(id => id >= blueprint.Population.Count && blueprint.Problems.Spoiled.Count == 0).Take(1) ?? [])
        {
            blueprint.Problems.Add(place, $"{referrer} names person {id}, but the scenario has {blueprint.Population.Count} people, numbered from 0.");
        }

        return ids?.Distinct().Order() ?? (crowds is null ? [] : Cohorts(crowds, referrer, blueprint).SelectMany(cohort => Enumerable.Range(cohort.FirstId, cohort.Count)));
    }
}
