using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using MessagePack;

namespace DistCrowd.Engine.Facilities.Services;

/// <summary>How far a person has got with a service. It is also the kind of their claims and of the desk's rulings.</summary>
internal enum Progress
{
    Choosing,
    Approaching,
    Queueing,
    Called,
    Served,
    Done,
}

/// <summary>A person's dealings with a service, as they are kept in their memory.</summary>
/// <param name="Progress">How far they have got.</param>
/// <param name="Service">Which one.</param>
/// <param name="Number">Those before them in the queue, and then their counter.</param>
/// <param name="Until">The tick at which they have been served.</param>
internal readonly record struct Custom(Progress Progress, int Service = 0, int Number = 0, int Until = 0);

[MessagePackObject(keyAsPropertyName: true)]
internal sealed class Queue
{
    public List<int> Coming { get; set; } = [];

    /// <summary>From the head on.</summary>
    public List<int> Waiting { get; set; } = [];

    /// <summary>Who has each counter; -1 for nobody.</summary>
    public int[] Counters { get; set; } = [];
}

[MessagePackObject(keyAsPropertyName: true)]
internal sealed class Queues
{
    public Queue[] All { get; set; } = [];
}

/// <summary>Keeps the queues in order and calls people to free counters. Its table has two numbers for each service: those who queue, and all who are there or on their way.</summary>
internal sealed class ServiceDesk(Blueprint blueprint) : Desk<Queues>
{
    private readonly int _word = blueprint.Remember<Custom>();

    public ServicePoint[] Points { get; } = ServicePoint.Compile(blueprint);

    public static ServiceDesk Of(Blueprint blueprint) => blueprint.Once(() => blueprint.Share(new ServiceDesk(blueprint)));

    public ref Custom CustomOf(ref Person person, Scene scene) => ref scene.Memory<Custom>(ref person, _word);

    public int Queueing(int service, Scene scene) => scene.Table(this) is { Length: > 0 } table ? table[2 * service] : 0;

    public int Customers(int service, Scene scene) => scene.Table(this) is { Length: > 0 } table ? table[2 * service + 1] : 0;

    /// <summary>Moves a person on, and lets the desk know.</summary>
    public void Report(Custom custom, ref Person person, Scene scene)
    {
        CustomOf(ref person, scene) = custom;
        scene.Claim(this, person.Id, (int)custom.Progress, custom.Service);
    }

    public override void Hear(ref Person person, in Claim ruling, Scene scene)
    {
        ref var custom = ref CustomOf(ref person, scene);
        if (custom.Progress == Progress.Queueing && custom.Service == ruling.A)
        {
            (custom, person.LookAgainIn) = (new((Progress)ruling.Kind, ruling.A, ruling.B), 0);
        }
    }

    protected override void Settle(Queues state, Sitting sitting)
    {
        state.All = state.All.Length > 0 ? state.All : [.. Points.Select(point => new Queue { Counters = Array.ConvertAll(point.Counters, _ => Person.None) })];
        foreach (var claims in sitting.Claims.GroupBy(claim => claim.A).OrderBy(claims => claims.Key))
        {
            Serve(claims.Key, state.All[claims.Key], claims, sitting);
        }

        if (sitting.Claims.Count > 0)
        {
            sitting.Publish([.. state.All.SelectMany(queue => (int[])[queue.Waiting.Count, queue.Coming.Count + queue.Waiting.Count + queue.Counters.Count(customer => customer >= 0)])]);
        }
    }

    private static void Serve(int service, Queue queue, IEnumerable<Claim> claims, Sitting sitting)
    {
        int[] before = [.. queue.Waiting];
        foreach (var claim in claims)
        {
            queue.Coming.Remove(claim.Person);
            queue.Waiting.Remove(claim.Person);
            queue.Counters.AsSpan().Replace(claim.Person, Person.None);
            ((Progress)claim.Kind switch { Progress.Approaching => queue.Coming, Progress.Queueing => queue.Waiting, _ => null })?.Add(claim.Person);
        }

        while (queue.Waiting.Count > 0 && Array.IndexOf(queue.Counters, Person.None) is >= 0 and var counter)
        {
            sitting.Rule(queue.Counters[counter] = queue.Waiting[0], (int)Progress.Called, service, counter);
            queue.Waiting.RemoveAt(0);
        }

        foreach (var (rank, person) in queue.Waiting.Index().Where(entry => entry.Index >= before.Length || before[entry.Index] != entry.Item))
        {
            sitting.Rule(person, (int)Progress.Queueing, service, rank);
        }
    }
}
