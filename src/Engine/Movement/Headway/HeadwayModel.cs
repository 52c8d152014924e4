using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>The default model: a first-order speed-headway model in which people want room. docs/models.md states it.</summary>
internal sealed record HeadwayModel : Model
{
    public const double LongestTimeStep = 0.25;

    public override double DefaultTimeStep => 0.1;

    /// <summary>Whether calm people who stand still are stepped less often.</summary>
    public bool Doze { get; init; } = true;

    /// <summary>It takes narrow stretches over from another model, at that one's time step.</summary>
    internal bool StandsIn { get; set; }

    public override IModel Compile(CompileContext compiler, double timeStep)
    {
        if (timeStep > LongestTimeStep && !StandsIn)
        {
            compiler.Problems.Add(Place, $"the \"timeStep\" is {timeStep} s, and the headway model takes at most {LongestTimeStep} s.");
        }

        // Far enough that two of the fastest cannot meet unseen within a tick, and that the widest keep their distance.
        double reach = compiler.Population.Cohorts
            .Select(cohort => Math.Max(HeadwayRules.Closest + 2 * cohort.FastestSpeed * timeStep, 2 * cohort.LargestRadius + 1))
            .Append(HeadwayRules.Sight).Max();
        var dozing = new Dozing((float)timeStep, isOn: Doze && !StandsIn);
        var columns = new HeadwayColumns(compiler.Traits.Use(Trait.Motivation)!.Value, compiler.AddColumn<float>("headway backing"));
        return new Compiled((float)reach, (float)timeStep, dozing, columns);
    }

    private sealed record Compiled(float Reach, float TimeStep, Dozing Dozing, HeadwayColumns Columns) : IModel
    {
        public bool NeedsSortedMemory => false;

        public IMover CreateMover(int lanes) => lanes switch
        {
            16 => new HeadwayMover<Wide512>(Reach, TimeStep, Dozing, Columns),
            8 => new HeadwayMover<Wide256>(Reach, TimeStep, Dozing, Columns),
            _ => new HeadwayMover<Wide128>(Reach, TimeStep, Dozing, Columns),
        };
    }
}
