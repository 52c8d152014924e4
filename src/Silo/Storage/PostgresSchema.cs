using System.Net.Sockets;
using Npgsql;

namespace DistCrowd.Silo.Storage;

/// <summary>Our own tables for Orleans' ADO.NET providers, brought up to date by whichever silo starts first.</summary>
internal static class PostgresSchema
{
    /// <summary>The advisory lock under which the schema changes: "DistCrwd" in ASCII.</summary>
    private const long Lock = 0x44697374_43727764;

    /// <summary>Step n takes the schema from version n to n + 1. A step that has been released never changes.</summary>
    private static readonly string[] Steps =
    [
        """
        CREATE TABLE OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL);
        CREATE TABLE item (kind text COLLATE "C", name text COLLATE "C", version integer NOT NULL, payload bytea, PRIMARY KEY (kind, name));
        ALTER TABLE item ALTER payload SET STORAGE EXTERNAL;
        CREATE FUNCTION erase_run() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            DELETE FROM item WHERE kind IN ('head', 'roster', 'recording') AND name > old.name || '/' AND name < old.name || '0';
            RETURN NULL;
        END $$;
        CREATE TRIGGER erase_run AFTER DELETE ON item FOR EACH ROW WHEN (old.kind = 'record') EXECUTE FUNCTION erase_run();
        CREATE TABLE membership (cluster text PRIMARY KEY, version integer NOT NULL);
        CREATE TABLE silo (
            cluster text REFERENCES membership ON DELETE CASCADE, address text, port integer, generation integer,
            name text NOT NULL, host text NOT NULL, status integer NOT NULL, suspicions text, started timestamptz NOT NULL, alive timestamptz NOT NULL,
            PRIMARY KEY (cluster, address, port, generation));
        CREATE TABLE grain (id text PRIMARY KEY, activation text NOT NULL, address text NOT NULL, port integer NOT NULL, generation integer NOT NULL, membership bigint NOT NULL);
        """,
    ];

    /// <summary>Throws <see cref="IOException"/>, with one line for the operator, if the database cannot be used.</summary>
    public static async Task Apply(NpgsqlConnectionStringBuilder address, CancellationToken cancel)
    {
        try
        {
            await using var connection = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(address.ConnectionString) { Pooling = false }.ConnectionString);
            await connection.OpenAsync(cancel);
            await using var transaction = await connection.BeginTransactionAsync(cancel);
            await Execute($"SELECT pg_advisory_xact_lock({Lock})");
            await Execute("CREATE TABLE IF NOT EXISTS distcrowd_schema (version integer PRIMARY KEY, applied timestamptz NOT NULL DEFAULT now())");
            int version = (int)(await Execute("SELECT coalesce(max(version), 0) FROM distcrowd_schema"))!;
            if (version > Steps.Length)
            {
                throw new IOException($"{address.Describe()} has schema version {version}, and this DistCrowd knows up to {Steps.Length}. Start a later release.");
            }

            for (; version < Steps.Length; version++)
            {
                await Execute(Steps[version]);
                await Execute("INSERT INTO distcrowd_schema (version) VALUES ($1)", version + 1);
            }

            foreach (var (key, text) in StorageQueries.All.Concat(MembershipQueries.All))
            {
                await Execute("INSERT INTO OrleansQuery VALUES ($1, $2) ON CONFLICT (QueryKey) DO UPDATE SET QueryText = $2", key, text);
            }

            await transaction.CommitAsync(cancel);

            async Task<object?> Execute(string sql, params object[] values)
            {
                await using var command = new NpgsqlCommand(sql, connection);
                command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
                return await command.ExecuteScalarAsync(cancel);
            }
        }
        catch (PostgresException e)
        {
            throw new IOException($"{address.Describe()} refuses: {e.MessageText}.", e);
        }
        catch (Exception e) when (e is NpgsqlException or SocketException or TimeoutException)
        {
            throw new IOException($"{address.Describe()} cannot be reached: {e.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.')}.", e);
        }
    }
}
