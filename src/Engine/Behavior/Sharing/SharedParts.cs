using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Behavior.Sharing;

/// <summary>What a scenario's elements have asked for beyond the single person.</summary>
/// <param name="Desks">By number.</param>
/// <param name="Tallies">How many sums over all regions there are.</param>
/// <param name="Tasks">In the order in which they run.</param>
/// <param name="Changes">What desks can do to the situation.</param>
internal sealed record SharedParts(Desk[] Desks, int Tallies, ITask[] Tasks, Change[] Changes)
{
    public void RunTasks(Scene scene)
    {
        foreach (var task in Tasks)
        {
            task.Run(scene);
        }
    }

    /// <summary>Hands a person the rulings for everybody, and then their own.</summary>
    public void Deliver(ref Person person, ReadOnlySpan<Claim> rulings, Scene scene)
    {
        for (int i = 0; i < rulings.Length && rulings[i].Person == Person.None; i++)
        {
            Desks[rulings[i].Desk].Hear(ref person, rulings[i], scene);
        }

        for (int i = ~rulings.BinarySearch(new FirstFor(person.Id)); i < rulings.Length && rulings[i].Person == person.Id; i++)
        {
            Desks[rulings[i].Desk].Hear(ref person, rulings[i], scene);
        }
    }

    /// <summary>Equals nothing, so that a search ends just before a person's first ruling.</summary>
    private readonly struct FirstFor(int person) : IComparable<Claim>
    {
        public int CompareTo(Claim other) => person <= other.Person ? -1 : 1;
    }
}
