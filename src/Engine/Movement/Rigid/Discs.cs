using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Rigid;

/// <summary>A disc for each of a region's people, in their order, laid out so that a vector tests several at once.</summary>
internal sealed class Discs<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>For each byte, the places of its set bits, filled up to eight.</summary>
    private static readonly int[] SetBits = [.. Enumerable.Range(0, 256).SelectMany(bits => Enumerable.Range(0, 8).OrderByDescending(place => (bits >> place) & 1))];

    private float[] _x = [], _y = [], _z = [], _radius = [];
    private int[] _found = [];

    /// <summary>Makes each person's disc their body.</summary>
    public void Fill(ReadOnlySpan<Person> people)
    {
        if (_x.Length < people.Length + VectorLanes.Most)
        {
            int length = people.Length + people.Length / 8 + VectorLanes.Most;
            (_x, _y, _z, _radius, _found) = (new float[length], new float[length], new float[length], new float[length], new int[length]);
        }

        for (int i = 0; i < people.Length; i++)
        {
            (_x[i], _y[i], _z[i], _radius[i]) = (people[i].Position.X, people[i].Position.Y, people[i].Height, people[i].Radius);
        }
    }

    public void Set(int index, Vec center, float radius) => (_x[index], _y[index], _radius[index]) = (center.X, center.Y, radius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Center(int index) => new(_x[index], _y[index]);

    /// <summary>The same in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVec<T> SpreadCenter(int index) => new(_x[index], _y[index]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Radius(int index) => _radius[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Height(int index) => _z[index];

    /// <summary>The others, in order, on the level of one disc and less than a margin from its centre. The list holds until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Near(int index, float margin, in NearRanges near)
    {
        T x = _x[index], y = _y[index], z = _z[index], own = margin, level = Person.SameLevel;
        int[] found = _found, setBits = SetBits;
        int count = 0;
        foreach (var (first, end) in near)
        {
            for (int at = first; at < end; at += T.Lanes)
            {
                T dx = Load(_x, at) - x, dy = Load(_y, at) - y, limit = Load(_radius, at) + own;
                uint lanes = T.Bits((dx * dx + dy * dy < limit * limit) & (T.Abs(Load(_z, at) - z) < level)) & ((1u << Math.Min(end - at, T.Lanes)) - 1);
                lanes &= (uint)(index - at) < T.Lanes ? ~(1u << (index - at)) : ~0u;

                // Eight at a time from a table, as the processor could not guess the end of a loop over the bits.
                for (int part = 0; part < T.Lanes; part += 8)
                {
                    (Vector256.Create(setBits, 8 * (byte)(lanes >> part)) + Vector256.Create(at + part)).CopyTo(found, count);
                    count += BitOperations.PopCount((byte)(lanes >> part));
                }
            }
        }

        return found.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load(float[] values, int at) => T.Load(Unsafe.As<float, LaneRow>(ref values[at]));
}
