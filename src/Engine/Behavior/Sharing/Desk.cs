using DistCrowd.Engine.Crowds;
using MessagePack;
using MessagePack.Resolvers;

namespace DistCrowd.Engine.Behavior.Sharing;

/// <summary>
/// Something that no region can own, such as the places in a goal. Regions make claims on it during a tick; the
/// behaviour grain settles them; and what it rules applies from the next tick, also with one region.
/// </summary>
internal abstract class Desk
{
    /// <summary>Given by <see cref="Blueprint.Share"/>.</summary>
    public int Number { get; set; }

    /// <summary>In a region: a ruling reaches its person, before anything else happens to them in the tick.</summary>
    public virtual void Hear(ref Person person, in Claim ruling, Scene scene)
    {
    }

    public abstract object Open(byte[]? stored);

    public abstract byte[] Store(object state);

    public abstract void Sit(object state, Sitting sitting);
}

/// <summary>The desk itself is read-only and shared; all that changes is in its state, a MessagePack object that goes into checkpoints.</summary>
internal abstract class Desk<TState> : Desk
    where TState : class, new()
{
    public sealed override object Open(byte[]? stored) => stored is null ? new TState() : MessagePackSerializer.Deserialize<TState>(stored, StandardResolverAllowPrivate.Options);

    public sealed override byte[] Store(object state) => MessagePackSerializer.Serialize((TState)state, StandardResolverAllowPrivate.Options);

    public sealed override void Sit(object state, Sitting sitting) => Settle((TState)state, sitting);

    /// <summary>In the behaviour grain, before every tick.</summary>
    protected abstract void Settle(TState state, Sitting sitting);
}
