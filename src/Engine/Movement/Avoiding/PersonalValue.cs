using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>A model's number that may differ from person to person. Where it does not, it takes no column and no time.</summary>
internal sealed class PersonalValue
{
    private readonly Column<int>? _column;
    private readonly Func<int, int, float>? _draw;

    /// <summary>A trait, which actions and stress may change.</summary>
    public PersonalValue(CompileContext compiler, Trait trait, double fallback)
    {
        if (compiler.Traits.SharedValue(trait, fallback) is { } value)
        {
            Shared = BitConverter.Int32BitsToSingle(Traits.Encode(trait, value));
            Greatest = (float)value;
        }
        else
        {
            _column = compiler.Traits.Use(trait, fallback);
            Greatest = (float)compiler.Traits.Greatest(trait);
        }
    }

    /// <summary>A number that a person keeps for good.</summary>
    public PersonalValue(CompileContext compiler, Func<ProfileSettings, Quantity?> stated, double fallback)
    {
        var profiles = compiler.Profiles;
        var cohorts = compiler.Population.Cohorts;
        var chance = compiler.NewChance();
        Quantity[] used = [.. cohorts.SelectMany(cohort => cohort.Settings.Profile.Parts).Select(part => In(part.Name)).DefaultIfEmpty(fallback)];
        Shared = Greatest = (float)used.Max(quantity => quantity.Greatest);
        if ((float)used.Min(quantity => quantity.Least) < Greatest)
        {
            _column = compiler.AddColumn<int>("model number");
            _draw = (cohort, id) => (float)In(cohorts[cohort].ProfileOf(id).Name).Draw(chance, id);
        }

        Quantity In(string profile) => (profiles.TryGetValue(profile, out var settings) ? stated(settings) : null) ?? fallback;
    }

    public float Greatest { get; }

    /// <summary>Everybody's, unless it varies.</summary>
    public float Shared { get; }

    public bool Varies => _column is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Of(ref Person person, MoveContext context) => _column is null ? Shared : Recall(ref person, context);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Of<T>(in AvoidingBlock<T> avoiders)
        where T : unmanaged, IWide<T> => _column is null ? Shared : Gather<T>(avoiders.Members, avoiders.Scene);

    private T Gather<T>(BlockMembers members, MoveContext context)
        where T : unmanaged, IWide<T>
    {
        LaneRow row = default;
        for (int lane = 0; lane < T.Lanes; lane++)
        {
            row[lane] = Recall(ref members[Math.Min(lane, members.Length - 1)], context);
        }

        return T.Load(row);
    }

    private float Recall(ref Person person, MoveContext context)
    {
        ref int word = ref _column!.Value.Of(ref person, context);
        if (_draw is null)
        {
            return BitConverter.Int32BitsToSingle(word);
        }

        // Drawn when first needed, and kept inverted, so that a word of 0 means "not yet".
        word = word != 0 ? word : ~BitConverter.SingleToInt32Bits(_draw(person.Cohort, person.Id));
        return BitConverter.Int32BitsToSingle(~word);
    }
}
