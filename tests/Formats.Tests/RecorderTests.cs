using DistCrowd.Engine.Measuring;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Storage;

namespace DistCrowd.Formats.Tests;

public sealed class RecorderTests
{
    [Fact]
    public void Statuses_that_are_packed_as_they_pile_up_are_stored_once_and_in_their_order()
    {
        var recorder = new Recorder(sampleInterval: 0);
        PersonStatus[] statuses = [.. Enumerable.Range(0, 25_000).Select(i => new PersonStatus(i / 5000, i % 5000, 1, Activity.Walking, new(i, 2), i, 3))];
        foreach (var ofOneTick in statuses.Chunk(5000))
        {
            recorder.Counts.Statuses.AddRange(ofOneTick);
            recorder.EndTick();
        }

        Assert.Equal(5000, recorder.Counts.Statuses.Count);
        Assert.Equal(statuses, Stored());
        Assert.Empty(Stored());

        List<PersonStatus> Stored() => StoredCounts.Join([Packing.Unseal<Recording>(Packing.Seal(recorder.Take()), "the recording").Counts!]).Statuses;
    }
}
