using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Formats.Json;

/// <summary>A key of a settings record, with the rules that its attributes state.</summary>
internal sealed record SettingsKey(string Name, PropertyInfo Property, bool Required, WithinAttribute? Within, ItemsAttribute? Items);

/// <summary>The keys of settings records: their <c>init</c> properties, in camel case.</summary>
internal static class SettingsKeys
{
    private static readonly ConcurrentDictionary<Type, Dictionary<string, SettingsKey>> Known = [];

    public static IReadOnlyDictionary<string, SettingsKey> Of(Type settings) => Known.GetOrAdd(settings, type => type.GetProperties()
        .Where(property => property.SetMethod?.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)) == true)
        .Select(property => new SettingsKey(
            InFile(property.Name), property, property.IsDefined(typeof(RequiredMemberAttribute)), property.GetCustomAttribute<WithinAttribute>(), property.GetCustomAttribute<ItemsAttribute>()))
        .ToDictionary(key => key.Name));

    public static string InFile(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);
}
