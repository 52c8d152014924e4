namespace DistCrowd.Formats.Plans.Generating;

/// <summary>A short scenario to start from.</summary>
internal static class StarterRoom
{
    public static ReadOnlySpan<byte> Text => """
        // A room to start from. Lengths are metres, and times are seconds.
        //   distcrowd check room.json --picture room.png
        //   distcrowd run room.json
        {
          "version": 1,
          "name": "Room",
          "venue": {
            // The floor is a polygon. Its edges are walls, and so are its holes: here, a pillar.
            "surfaces": [
              {"id": "room", "outline": [[0, 0], [16, 0], [16, 10], [0, 10]], "holes": [[[6, 4.5], [7, 4.5], [7, 5.5], [6, 5.5]]]}
            ],
            // A partition with a gap in it, and a door in the gap that counts who passes.
            "walls": [{"line": [[12, 0], [12, 4]]}, {"line": [[12, 5.5], [12, 10]]}],
            "doors": [{"id": "inner", "line": [[12, 4], [12, 5.5]]}],
            // People leave the simulation here.
            "exits": [{"id": "main", "line": [[16, 4], [16, 6]]}, {"id": "side", "line": [[0, 8], [0, 9]]}]
          },
          // Give a "density" in place of the "count", or an "area" to stand in.
          "crowds": [{"id": "guests", "count": 120, "profile": {"adult": 9, "elderly": 1}}],
          // People stay until the alarm, take up to 20 s to react, and then make for the quickest exit.
          "behavior": {
            "states": {"stay": {"goal": {"type": "hold"}}, "leave": {"goal": {"type": "exit"}}},
            "transitions": [{"from": "stay", "to": "leave", "when": {"type": "signal", "name": "alarm", "delay": {"uniform": [0, 20]}}}]
          },
          // Try adding {"at": 15, "type": "close", "target": "main"}.
          "events": [{"at": 5, "type": "signal", "name": "alarm"}]
        }

        """u8;
}
