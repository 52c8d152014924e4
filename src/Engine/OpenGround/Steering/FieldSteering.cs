using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Modifiers;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.OpenGround.Steering;

/// <summary>The field's vector where the person stands, times their speed.</summary>
internal sealed record FieldVelocity(VectorField Field, bool Blends) : VelocityComponent, IVelocity, IFileBoundElement
{
    public string TypeName => "vel_field";

    public override IVelocity Compile(Blueprint blueprint) => this;

    public void Steer(ref Person person, Scene scene)
    {
        var vector = Blends ? Field.Blended(person.Position) : Field.InCell(person.Position);
        (person.Intent, person.Aim, person.Pace) = (vector.IsZero ? Intent.Holding : Intent.Going, vector.Unit, Math.Min(vector.Length * person.Speed, (float)Limits.Speed));
    }
}

/// <summary>The terrain modifier on the slopes of a height field.</summary>
internal sealed record HeightFieldModifier(HeightField Field) : TerrainModifier, IFileBoundElement
{
    public string TypeName => "height_field";

    protected override Gradient Gradients(Blueprint blueprint) => (in person) => Field.Gradient(person.Position);
}
