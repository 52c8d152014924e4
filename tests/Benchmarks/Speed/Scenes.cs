using DistCrowd.Support;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>The scenes on which speed is measured. A file that the folder already holds is used as it is.</summary>
internal sealed class Scenes(string folder)
{
    /// <summary>A Menge project: two blocks of 32,000 ORCA agents, one to a square metre, that meet head on.</summary>
    public string Blocks => PathOf("blocks-64k.xml", () =>
    {
        PathOf("blocks-64k-scene.xml", () => $"""
            <Experiment>
              <Common time_step="0.1"/> <SpatialQuery type="kd-tree"/>
              <AgentProfile name="all"><Common r="0.19" pref_speed="1.34" max_speed="2" max_accel="5" neighbor_dist="5" max_neighbors="10"/>
                <ORCA tau="3"/></AgentProfile>
            {Block("east", -1)}
            {Block("west", 1)}
            </Experiment>
            """);
        PathOf("blocks-64k-behavior.xml", () => $"""
            <BFSM>
            {WalkingState("east", 120)}
            {WalkingState("west", -120)}
              <State name="there" final="1"><VelComponent type="goal"/></State>
              <Transition from="east,west" to="there"><Condition type="goal_reached" distance="0.5"/></Transition>
            </BFSM>
            """);
        return """<Project scene="blocks-64k-scene.xml" behavior="blocks-64k-behavior.xml" model="orca" random="1"/>""";
    });

    public string SmallField => PathOf("field-100k.json", () => Field(250, 32, 3_125));

    public string LargeField => PathOf("field-1m.json", () => Field(800, 100, 10_000));

    /// <summary>Just over an hour in which 60 people a second enter a concourse and leave it 100 m on.</summary>
    public string Arrivals => PathOf("arrivals.json", () => """
        {"maxTime": 3660, "venue": {"surfaces": [{"id": "concourse", "outline": [[0,0],[110,0],[110,90],[0,90]]}],
          "exits": [{"id": "far", "line": [[110,0],[110,90]]}]},
         "sources": [{"id": "arrivals", "area": [[0,0],[10,0],[10,90],[0,90]], "rate": 60, "until": 3660}]}
        """);

    /// <summary>Room for 1,024 regions, with about one person in each, who stands.</summary>
    public string SparseField => PathOf("sparse.json", () => """
        {"maxTime": 300, "venue": {"surfaces": [{"id": "field", "outline": [[0,0],[160,0],[160,160],[0,160]]}],
          "exits": [{"id": "out", "line": [[160,0],[160,10]]}]},
         "crowds": [{"id": "few", "count": 1024}], "behavior": {"states": {"stand": {}}}}
        """);

    /// <summary>The example of release 0.1.0, which is kept so that figures can be compared from release to release.</summary>
    public static string Stadium => Path.Combine(Repository.Root, "tests", "Benchmarks", "Speed", "stadium-60k.json");

    public static string Hall => Repository.Example("hall.json");

    private static string Block(string state, int side) => $"""
          <AgentGroup>
            <ProfileSelector type="const" name="all"/> <StateSelector type="const" name="{state}"/>
            <Generator type="rect_grid" count_x="80" count_y="400" anchor_x="{side}" anchor_y="-199.5" offset_x="{side}" offset_y="1"
              displace_dist="u" displace_min="0" displace_max="0.2"/>
          </AgentGroup>
        """;

    private static string WalkingState(string state, int metres) =>
        $"""  <State name="{state}" final="0"><GoalSelector type="offset" dist="c" x_value="{metres}" y_value="0"/><VelComponent type="goal"/></State>""";

    /// <summary>Opposed streams in bands 8 m wide, for 30 s.</summary>
    private static string Field(int length, int bands, int each)
    {
        int left = -30;
        int right = length + 30;
        int top = 8 * bands;
        var crowds = Enumerable.Range(0, bands).Select(band =>
            $$"""
            {"id": "band-{{band}}", "area": [[0,{{8 * band}}],[{{length}},{{8 * band}}],[{{length}},{{8 * band + 8}}],[0,{{8 * band + 8}}]],
              "count": {{each}}, "exit": "{{(band % 2 == 0 ? "west" : "east")}}"}
            """);
        return $$"""
            {"maxTime": 30, "venue": {"surfaces": [{"id": "field", "outline": [[{{left}},0],[{{right}},0],[{{right}},{{top}}],[{{left}},{{top}}]]}],
              "exits": [{"id": "west", "line": [[{{left}},0],[{{left}},{{top}}]]}, {"id": "east", "line": [[{{right}},0],[{{right}},{{top}}]]}]},
             "crowds": [{{string.Join(",\n", crowds)}}]}
            """;
    }

    /// <summary>Writes the file first if it is missing.</summary>
    private string PathOf(string name, Func<string> write)
    {
        string path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            Directory.CreateDirectory(folder);
            File.WriteAllText(path, write());
        }

        return path;
    }
}
