using System.Text;
using BenchmarkDotNet.Attributes;
using DistCrowd.Engine;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Stages;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Scenarios;

namespace DistCrowd.Kernels;

/// <summary>A model's kernel alone, neighbour search included, on two opposed crowds that have walked for 5 s. The times are for one person.</summary>
[MemoryDiagnoser]
public class Moving
{
    private const int People = 5_000;

    private MoveContext _context = null!;
    private IMover _mover = null!;

    [Params("headway", "orca", "pedvo")]
    public string Model { get; set; } = "";

    [Params(4, 8, 16)]
    public int Lanes { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        string json = $$"""
            {"model": "{{Model}}", "venue": {"surfaces": [{"id": "field", "outline": [[-30,0],[230,0],[230,16],[-30,16]]}],
              "exits": [{"id": "west", "line": [[-30,0],[-30,16]]}, {"id": "east", "line": [[230,0],[230,16]]}]},
             "crowds": [{"id": "a", "area": [[0,0],[200,0],[200,8],[0,8]], "count": {{People / 2}}, "exit": "west"},
               {"id": "b", "area": [[0,8],[200,8],[200,16],[0,16]], "count": {{People / 2}}, "exit": "east"}]}
            """;
        var world = new ScenarioSource { Bytes = Encoding.UTF8.GetBytes(json) }.Compile(BuiltInElements.Create(), new());
        var loop = new PlainLoop(world, new() { Until = 5, Sample = 0 }, () => new Recorder(0));
        loop.RunToEnd();
        _context = new(new(world.Setup));
        _mover = world.Model.CreateMover(Lanes);
        Array.ForEach(loop.People(), person => _context.People.Add(person));
        _context.People.Arrange(inMemoryToo: true);
    }

    [Benchmark(OperationsPerInvoke = People)]
    public void Move() => _mover.Move(_context);
}
