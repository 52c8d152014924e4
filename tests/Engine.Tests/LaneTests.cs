using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Movement.Headway;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Tests;

/// <summary>Kernels read and write people by the order of their fields, which the compiler does not check.</summary>
public sealed class LaneTests
{
    private static readonly int[] InOrder = [.. Enumerable.Range(0, VectorLanes.Most)];

    [Fact]
    public void A_kernel_sees_the_right_wall_among_more_than_a_float_can_count()
    {
        var walls = new Wall[(1 << 24) + 2];
        walls[0] = new(new(1, -1), new(1, 1), -1, false);
        walls[^1] = new(new(2, -1), new(2, 1), -1, false);
        Sees<Wide128>();
        Sees<Wide256>();
        Sees<Wide512>();

        void Sees<T>()
            where T : unmanaged, IWide<T>
        {
            var people = new Person[T.Lanes];
            var wide = default(WidePerson<T>);
            var seen = new LaneWalls<T>();
            var distances = default(LaneRow);
            foreach (ref var person in people.AsSpan())
            {
                ((Span<int>)person.Walls).Fill(Person.None);
            }

            people[0].Walls[0] = walls.Length - 1;
            people[1].Walls[0] = 0;
            wide.Take(people, InOrder, T.Lanes);
            seen.Look(wide, walls);
            T.Store(seen.All[0].Distance, ref distances);
            Assert.Equal((1, 2f, 1f, 1000f), (seen.Count, distances[0], distances[1], distances[2]));
        }
    }

    [Fact]
    public void A_kernel_reads_each_field_of_each_person_into_its_own_lane()
    {
        Reads<Wide128>();
        Reads<Wide256>();
        Reads<Wide512>();

        static void Reads<T>()
            where T : unmanaged, IWide<T>
        {
            var people = Numbered(T.Lanes);
            var wide = default(WidePerson<T>);
            wide.Take(people, InOrder, T.Lanes - 1);
            Assert.Equal((1u << (T.Lanes - 1)) - 3, T.Bits(wide.Stepped));
            foreach (var (lane, person) in people.Index())
            {
                T[] floats =
                [
                    wide.Aim.X, wide.Aim.Y, wide.Pace, wide.TimeGap, wide.Heading.X, wide.Hindrance, wide.Impatience, wide.Wariness,
                    wide.Urge, wide.Course.Y, wide.Velocity.X, wide.Position.Y, wide.Height, wide.Radius, wide.Speed,
                ];
                Assert.Equal(
                    [
                        person.Aim.X, person.Aim.Y, person.Pace, person.TimeGap, person.Heading.X, person.Hindrance, person.Impatience,
                        person.Wariness, person.Urge, person.Course.Y, person.Velocity.X, person.Position.Y, person.Height, person.Radius,
                        person.Speed,
                    ],
                    floats.Select(field => In(field, lane)));
                T[] integers = [wide.Walls[0], wide.Walls[3], wide.Stream, wide.SeenStream, wide.Id, wide.FinishedTick];
                Assert.Equal(
                    [person.Walls[0], person.Walls[3], person.Stream, person.SeenStream, person.Id, person.FinishedTick],
                    integers.Select(field => BitConverter.SingleToInt32Bits(In(field, lane))));
            }
        }
    }

    [Fact]
    public void A_kernel_changes_only_the_fields_that_it_sets_and_only_of_its_own_people()
    {
        Writes<Wide128>();
        Writes<Wide256>();
        Writes<Wide512>();

        static void Writes<T>()
            where T : unmanaged, IWide<T>
        {
            var people = Numbered(T.Lanes);
            var expected = Numbered(T.Lanes);
            var wide = default(WidePerson<T>);
            wide.Take(people, InOrder, T.Lanes - 1);
            wide.Set(ref wide.Heading, wide.Aim);
            wide.Set(ref wide.Velocity, wide.Position);
            wide.Give(people, InOrder);
            foreach (int lane in Enumerable.Range(0, T.Lanes - 1).Where(lane => lane != 1))
            {
                (expected[lane].Heading, expected[lane].Velocity) = (expected[lane].Aim, expected[lane].Position);
            }

            Assert.Equal(MemoryMarshal.AsBytes(expected.AsSpan()), MemoryMarshal.AsBytes(people.AsSpan()));
        }
    }

    [Fact]
    public void Others_see_a_persons_own_fields_and_their_backing()
    {
        var person = Numbered(2)[0] with { Radius = 0.2f, Impatience = 2 };
        var table = new PersonTable(rowWords: 1, reach: 1);
        table.Add([person], [BitConverter.SingleToInt32Bits(0.75f)]);
        table.Arrange(inMemoryToo: false);
        var bodies = Bodies.Begin(table, new HeadwayColumns(Motivations: new(0), Backings: new(0)), new Dozing(0.1f, isOn: false), tick: 0);
        bodies.FillTo(1, table);
        var body = bodies.All[0];
        Assert.Equal(
            (person.Wariness, person.Urge, person.SeenStream, person.Course, person.Velocity, person.Position, person.Height, person.Radius),
            (body.Wariness, body.Urge, body.Stream, body.Course, body.Velocity, body.Position, body.Height, body.Radius));
        Assert.Equal((2, 0.75f), (body.Impatience, body.Backing));
    }

    private static float In<T>(T field, int lane) => Unsafe.Add(ref Unsafe.As<T, float>(ref field), lane);

    /// <summary>No two words are alike. The second is a ghost.</summary>
    private static Person[] Numbered(int count)
    {
        var people = new Person[count];
        var words = MemoryMarshal.Cast<Person, float>(people.AsSpan());
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = i + 0.1f;
        }

        return [.. people.Select((person, lane) => person with { Presence = lane == 1 ? Presence.Ghost : Presence.Own })];
    }
}
