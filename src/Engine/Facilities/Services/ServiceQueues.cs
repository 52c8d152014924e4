using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Claims;
using MessagePack;

namespace DistCrowd.Engine.Facilities.Services;

/// <summary>How far a person has got with a service. It is also the kind of their claims and of the answers to those.</summary>
internal enum ServiceStage
{
    Choosing,
    Approaching,
    Queueing,
    Called,
    Served,
    Done,
}

/// <summary>A person's dealings with a service, as their column holds them.</summary>
/// <param name="Stage">How far they have got.</param>
/// <param name="Service">Which one.</param>
/// <param name="Number">Those before them in the queue, and then their counter.</param>
/// <param name="Until">The tick at which they were called, and then that at which they are done.</param>
internal readonly record struct ServiceVisit(ServiceStage Stage, int Service = 0, int Number = 0, int Until = 0) : IEngagement
{
    public bool IsEngaged => Stage is ServiceStage.Queueing or ServiceStage.Called or ServiceStage.Served;
}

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

/// <summary>
/// Keeps the queues in order and calls people to free counters. Its table has two numbers for
/// each service: those who queue, and all who are there or on their way.
/// </summary>
internal sealed class ServiceQueues(CompileContext compiler) : SharedResource<Queues>, IQueueingFacility
{
    private readonly Column<ServiceVisit> _visits = compiler.AddColumn<ServiceVisit>("service visit");

    public ServicePoint[] Points { get; } = ServicePoint.Compile(compiler);

    public QueueKind Kind => QueueKind.Service;

    public static ServiceQueues Of(CompileContext compiler) => compiler.Once(() => compiler.AddResource(new ServiceQueues(compiler)));

    public ref ServiceVisit VisitOf(ref Person person, DecisionContext context) => ref _visits.Of(ref person, context);

    public int Queueing(int service, DecisionContext context) => context.Table(this) is { Length: > 0 } table ? table[2 * service] : 0;

    public int Customers(int service, DecisionContext context) => context.Table(this) is { Length: > 0 } table ? table[2 * service + 1] : 0;

    /// <summary>Moves a person on, and lets the queue know.</summary>
    public void Report(ServiceVisit visit, ref Person person, DecisionContext context)
    {
        VisitOf(ref person, context) = visit;
        context.Claim(this, person.Id, (int)visit.Stage, visit.Service);
    }

    public ulong Engaged(Span<Person> batch, DecisionContext context) => _visits.EngagedIn(batch, context);

    public QueueTurn TurnOf(ref Person person, DecisionContext context, out int place)
    {
        ref var visit = ref VisitOf(ref person, context);
        place = visit.Service;
        return visit.Stage switch
        {
            ServiceStage.Queueing or ServiceStage.Called => QueueTurn.Waiting,
            ServiceStage.Served => QueueTurn.BeingServed,
            _ => QueueTurn.None,
        };
    }

    public override void Receive(ref Person person, in Claim answer, DecisionContext context)
    {
        ref var visit = ref VisitOf(ref person, context);
        if (visit.Stage == ServiceStage.Queueing && visit.Service == answer.A)
        {
            visit = new((ServiceStage)answer.Kind, answer.A, answer.B, context.Tick);
            person.LookAgainIn = 0;
        }
    }

    protected override void Settle(Queues state, Settlement settlement)
    {
        state.All = state.All.Length > 0 ? state.All : [.. Points.Select(point => new Queue { Counters = Array.ConvertAll(point.Counters, _ => Person.None) })];
        foreach (var claims in settlement.Claims.GroupBy(claim => claim.A).OrderBy(claims => claims.Key))
        {
            Serve(claims.Key, state.All[claims.Key], claims, settlement);
        }

        if (settlement.Claims.Count > 0)
        {
            settlement.Publish([.. state.All.SelectMany(queue =>
                (int[])[queue.Waiting.Count, queue.Coming.Count + queue.Waiting.Count + queue.Counters.Count(customer => customer >= 0)])]);
        }
    }

    private static void Serve(int service, Queue queue, IEnumerable<Claim> claims, Settlement settlement)
    {
        int[] before = [.. queue.Waiting];
        foreach (var claim in claims)
        {
            queue.Coming.Remove(claim.Person);
            queue.Waiting.Remove(claim.Person);
            queue.Counters.AsSpan().Replace(claim.Person, Person.None);
            if (claim.Kind == (int)ServiceStage.Approaching)
            {
                queue.Coming.Add(claim.Person);
            }
            else if (claim.Kind == (int)ServiceStage.Queueing)
            {
                queue.Waiting.Add(claim.Person);
            }
        }

        for (int counter = 0; counter < queue.Counters.Length && queue.Waiting.Count > 0; counter++)
        {
            if (queue.Counters[counter] == Person.None)
            {
                queue.Counters[counter] = queue.Waiting[0];
                queue.Waiting.RemoveAt(0);
                settlement.Answer(queue.Counters[counter], (int)ServiceStage.Called, service, counter);
            }
        }

        foreach (var (rank, person) in queue.Waiting.Index().Where(entry => entry.Index >= before.Length || before[entry.Index] != entry.Item))
        {
            settlement.Answer(person, (int)ServiceStage.Queueing, service, rank);
        }
    }
}
