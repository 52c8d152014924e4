using System.Diagnostics;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Stages;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Telemetry;
using MessagePack;

namespace DistCrowd.Grains.Regions;

/// <summary>A region's report of a tick, and its letters for other silos.</summary>
[MessagePackObject]
internal readonly record struct Stepped([property: Key(0)] RegionReport Report, [property: Key(1)] Letter[] Letters);

/// <summary>
/// The regions of a run that share a silo. The first of them, their leader, takes the calls for all, so that a tick needs one call from the
/// coordinator and one to each neighbouring silo. A call over the network for each region and each border would cost a tenth of the cores.
/// </summary>
/// <param name="leader">That region.</param>
/// <param name="leaders">For each region of the run, the leader on its silo.</param>
/// <param name="grain">Gives a region's grain by its number.</param>
/// <param name="hosted">The silo's.</param>
/// <param name="workers">The silo's.</param>
/// <param name="metrics">The silo's.</param>
internal sealed class SiloRegions(RegionKey leader, int[] leaders, Func<int, IRegionGrain> grain, HostedRegions hosted, Workers workers, EngineMetrics metrics)
{
    /// <summary>Sorting so many regions fills a worker's wait at the barrier. More would only leave the cache again before their turn.</summary>
    private const int SortedEarlyByEachWorker = 3;

    private const int MostBytesInACall = 8 << 20;

    private readonly int[] _members = Members(leader.Number, leaders);
    private volatile bool _isComputing;
    private int _deliveriesSinceAsked;

    /// <summary>In rising order.</summary>
    public static int[] Members(int leader, int[] leaders) => [.. Enumerable.Range(0, leaders.Length).Where(number => leaders[number] == leader)];

    /// <summary>Waiting for a delivery is no work, since it may have been lost; getting one through since the last time of asking is.</summary>
    public bool IsWorking() => Interlocked.Exchange(ref _deliveriesSinceAsked, 0) > 0 || _isComputing;

    /// <summary>Gives the sum of the members' reports once the other silos have their letters for the next tick.</summary>
    public async Task<RegionReport> Step(TickPlan plan)
    {
        bool hasRounds = hosted[leader].Region.Rounds.Count > 0;

        // The caller's grain must get to its other calls even if the workers are always done first.
        var answers = await (hasRounds ? StepInRounds(plan) : StepAtOnce(plan))
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding);
        await Send(plan.Tick + 1, answers.SelectMany(answer => answer.Stepped.Letters));
        long done = Stopwatch.GetTimestamp();
        metrics.BarrierWait.Add(answers.Sum(answer => done - answer.At));
        return RegionReport.Sum(Array.ConvertAll(answers, answer => answer.Stepped.Report));
    }

    public Task Send(int tick, IEnumerable<Letter> letters) =>
        Task.WhenAll(letters.GroupBy(letter => leaders[letter.To]).Select(forSilo => Deliver(grain(forSilo.Key), tick, forSilo)));

    private async Task Deliver(IRegionGrain receiver, int tick, IEnumerable<Letter> letters)
    {
        foreach (var batch in Letter.InBatches(letters, MostBytesInACall))
        {
            await receiver.Deliver(tick, new(batch));
            Interlocked.Increment(ref _deliveriesSinceAsked);
        }
    }

    /// <summary>No other thread is woken, to take a core from the workers, until the last region is done.</summary>
    private async Task<Answer[]> StepAtOnce(TickPlan plan)
    {
        var members = Array.ConvertAll(_members, number => hosted[leader with { Number = number }]);
        _isComputing = true;
        try
        {
            return await workers.RunEach(leader.Run, members, StepMember).ConfigureAwait(false);
        }
        finally
        {
            _isComputing = false;
        }

        Answer StepMember(HostedRegion member)
        {
            var stepped = member.Step(plan);
            SortEarly(members, member, plan.Tick + 1);
            return new(stepped, Stopwatch.GetTimestamp());
        }
    }

    /// <summary>
    /// Has the first members sort their people for the next tick, as soon as one that is done has sent them their last mail.
    /// Those jobs queue behind this tick's steps.
    /// </summary>
    private void SortEarly(HostedRegion[] members, HostedRegion done, int tick)
    {
        foreach (var member in members.Take(SortedEarlyByEachWorker * workers.Count))
        {
            bool isConcerned = member == done || done.Region.Neighbors.Contains(member.Key.Number);
            if (isConcerned && member.HasPostedFor(tick) && Array.TrueForAll(member.Region.Neighbors, HasPosted))
            {
                workers.Post(leader.Run, () => member.Arrange(tick));
            }
        }

        bool HasPosted(int number)
        {
            int index = Array.BinarySearch(_members, number);
            return index >= 0 && members[index].HasPostedFor(tick);
        }
    }

    /// <summary>Between rounds a region waits for its partners, which is for its own grain to do.</summary>
    private async Task<Answer[]> StepInRounds(Packed<TickPlan> plan)
    {
        var calls = Array.ConvertAll(_members, StepMember);
        var all = Task.WhenAll(calls);
        all.Ignore();
        await Task.WhenAny(all);
        await (Outage.UnexplainedIn(calls) ?? all);
        return all.Result;

        async Task<Answer> StepMember(int number)
        {
            var stepped = await grain(number).StepInRounds(plan).ConfigureAwait(false);
            return new(stepped.Unpack(), Stopwatch.GetTimestamp());
        }
    }

    private readonly record struct Answer(Stepped Stepped, long At);
}
