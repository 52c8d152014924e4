using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Regions;

/// <summary>A copy of a region's own people, those who are just leaving included, and of their memories end to end.</summary>
internal sealed record Roster(Person[] People, int[] Memory)
{
    public static Roster Of(People people)
    {
        var all = people.All;
        int count = 0, words = all.IsEmpty ? 0 : people.Memory(0).Length;
        foreach (ref readonly var person in all)
        {
            count += person.IsKept ? 1 : 0;
        }

        var roster = new Roster(new Person[count], new int[count * words]);
        for (int i = 0, place = 0; i < all.Length; i++)
        {
            if (all[i].IsKept)
            {
                people.Memory(i).CopyTo(roster.Memory.AsSpan(place * words));
                roster.People[place++] = all[i];
            }
        }

        return roster;
    }

    public void AddTo(People people) => people.Add(People, Memory);
}
