using System.IO.Compression;
using DistCrowd.Engine;
using DistCrowd.Formats.Scenarios;
using static DistCrowd.Silo.Tests.LiveServer;

namespace DistCrowd.Silo.Tests;

[Collection(nameof(LiveServer))]
public sealed class ProjectUploadTests(LiveServer server)
{
    [Fact]
    public async Task A_zipped_Menge_project_runs_as_it_does_from_disk_and_comes_back_as_run()
    {
        using var zip = new MemoryStream();
        await ZipFile.CreateFromDirectoryAsync(Repository.Example("menge"), zip, CompressionLevel.Optimal, includeBaseDirectory: true, Cancel);
        var run = await server.Client.StartAsync(zip.ToArray(), new() { Seed = 3, Regions = 2, Until = 10 }, Cancel);
        string digest = Digest(ScenarioSource.FromFile(Repository.Example("menge/gallery.xml")) with { Seed = 3 });

        Assert.Equal(("gallery", digest), (run.Name, (await server.Finish(run.Id)).Digest));
        Assert.Equal(digest, Digest(new() { Bytes = await server.Http.GetByteArrayAsync($"runs/{run.Id}/files/scenario-as-run.zip", Cancel) }));
    }

    private static string Digest(ScenarioSource source) => new Trial(source.Compile(BuiltInElements.Create(), new()), new() { Until = 10 }).ToEnd().Digest;
}
