using System.Buffers;
using System.Data.Common;
using System.Net.Sockets;
using DistCrowd.Engine.People;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Formats.Storage;
using Orleans.Storage;

namespace DistCrowd.Grains.Storage;

/// <summary>Everything stored of runs, each item a row of Orleans grain storage with a format version and a checksum.</summary>
internal sealed class RunStore(IGrainStorage storage, int writers, Func<DbException, bool> isOutage) : IDisposable
{
    public const string Provider = "runs";

    private readonly SemaphoreSlim _writers = new(writers);
    private readonly CheckpointCleanup _cleanup = new();

    /// <summary>Nothing else of a run can be stored without it, and all goes when it or the record is deleted.</summary>
    public Stored<RunPlan> Plan(string run) => new(this, "plan", run);

    public Stored<RunRecord> Record(string run) => new(this, "record", run);

    public Stored<EventPage> EventPage(string run, int number) => new(this, "events", number == 0 ? run : $"{run}/{number}");

    public Stored<Shown> LastShown(string run) => new(this, "horizon", run);

    public Stored<Listing[]> Catalogue() => new(this, "catalogue", "runs");

    public Stored<CheckpointHead> Head(string run, Commit commit) => new(this, "head", KeyOf(run, commit, 0));

    public Stored<StoredRoster> Roster(string run, Commit commit, int region) => new(this, "roster", KeyOf(run, commit, region));

    public Stored<Recording> Recording(string run, Commit commit, int region) => new(this, "recording", KeyOf(run, commit, region));

    /// <summary>Stores a new run's plan and first events. A request that is repeated finds them there, and changes nothing.</summary>
    public async Task AddPlan(string run, RunPlan plan)
    {
        await Plan(run).WriteIfAbsent(plan);
        await EventPage(run, 0).WriteIfAbsent(Storage.EventPage.Of(epoch: 0, plan.Events));
    }

    /// <summary>The run's injected events, in the order in which they were stored.</summary>
    public async Task<List<LoggedEvent>> ReadEvents(string run)
    {
        var page = await EventPage(run, 0).Require();
        List<LoggedEvent> events = [.. page.Events];
        for (int number = 1; page is { IsFull: true }; number++)
        {
            page = await EventPage(run, number).Read();
            events.AddRange(page?.Events ?? []);
        }

        return events;
    }

    public async Task<PersonRows> ReadRoster(string run, Commit commit, int region) => (await Roster(run, commit, region).Require()).ToRoster();

    /// <summary>Shows the people of a checkpoint region by region, in one buffer: a million would otherwise be as much garbage as the run had memory.</summary>
    public async Task ReadPeople(string run, Commit commit, Action<ReadOnlySpan<Person>> take)
    {
        for (int region = 0; region < commit.Regions; region++)
        {
            var people = (await Roster(run, commit, region).Require()).People;
            using var buffer = MemoryPool<Person>.Shared.Rent(people.Count);
            people.CopyTo(buffer.Memory.Span);
            take(buffer.Memory.Span[..people.Count]);
        }
    }

    public async Task DropCheckpoint(string run, Commit commit)
    {
        await Head(run, commit).Delete();
        for (int region = 0; region < commit.Regions; region++)
        {
            await Roster(run, commit, region).Delete();
        }
    }

    public void Dispose() => _writers.Dispose();

    private static string KeyOf(string run, Commit commit, int region) => $"{run}/{commit.Epoch}/{commit.Tick}/{region}";

    private async Task InTurn(Func<IGrainStorage, Task> write)
    {
        await _writers.WaitAsync();
        try
        {
            await Use(write);
        }
        finally
        {
            _writers.Release();
        }
    }

    private async Task Use(Func<IGrainStorage, Task> call)
    {
        try
        {
            // SQLite does its work on the calling thread, which must not be a grain's.
            await Task.Run(() => call(storage));
        }
        catch (Exception e) when (e is SocketException or TimeoutException || (e is DbException failure && isOutage(failure)))
        {
            throw new StoreUnavailableException($"The store does not answer. {e.Message}");
        }
        catch (DbException e)
        {
            throw new IOException(e.Message);
        }
    }

    /// <summary>One row. A write is refused if the row has changed since this object last read or wrote it.</summary>
    internal sealed class Stored<T>(RunStore store, string kind, string key)
        where T : class
    {
        private readonly GrainId _id = GrainId.Create(kind, key);
        private string? _version;

        public async Task<T?> Read()
        {
            var state = await ReadRow();
            return state is { RecordExists: true, State.Bytes.Length: > 0 } ? Packing.Unseal<T>(state.State.Bytes, $"the {kind} {key}") : null;
        }

        public async Task<T> Require() => await Read() ?? throw new InvalidDataException($"the {kind} {key} is missing from the store.");

        /// <summary>Packs the value at once, and does not hold on to it.</summary>
        public Task Write(T value) => Write(new GrainState<Blob>(new() { Bytes = Packing.Seal(value) }, _version));

        /// <summary>Writes over whatever an attempt that was cut short has left.</summary>
        public async Task Replace(T value)
        {
            await ReadRow();
            await Write(value);
        }

        public async Task WriteIfAbsent(T value)
        {
            if (!(await ReadRow()).RecordExists)
            {
                await Write(value);
            }
        }

        public async Task Delete()
        {
            var state = await ReadRow();
            if (state.RecordExists)
            {
                await store.InTurn(storage => storage.ClearStateAsync(kind, _id, state));
            }
        }

        private async Task<GrainState<Blob>> ReadRow()
        {
            var state = new GrainState<Blob>(new());
            await store.Use(storage => storage.ReadStateAsync(kind, _id, state));
            _version = state.ETag;
            return state;
        }

        private async Task Write(GrainState<Blob> state)
        {
            await store._cleanup.After(store.InTurn(storage => storage.WriteStateAsync(kind, _id, state)), state.State!.Bytes.Length);
            _version = state.ETag;
        }
    }
}
