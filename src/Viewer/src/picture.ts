import { Vector3 } from "three";
import { Building } from "./building";
import { densityScheme, type Scheme, schemeFor } from "./colours";
import { squaresOf } from "./density";
import { button, input, make, part, select, swatch } from "./dom";
import type { Figures } from "./figures";
import type { Crowd } from "./frame";
import type { Gates } from "./gates";
import { Levels } from "./levels";
import type { Venue } from "./server";
import type { Stage } from "./stage";

const MOST_IN_KEY = 14;
const DOOR_PIXELS = 6;
const PERSON_PIXELS = 18;

/** A venue and its crowd on the stage, as the choices above the stage have it. */
export class Picture {
  /** The id of the person who is marked, or -1. */
  chosen = -1;

  private readonly levels;
  private building;
  private pair?: [from: Crowd, to: Crowd];
  private shown: Int32Array = new Int32Array();
  private blend = -1;

  constructor(
    private readonly stage: Stage,
    private readonly figures: Figures,
    private readonly venue: Venue,
    private readonly gates: Gates,
  ) {
    this.levels = new Levels(venue.surfaces);
    select("level").replaceChildren(new Option("All", "-1"), ...venue.levels.map((name, level) => new Option(name, `${level}`)));
    select("level").disabled = venue.levels.length < 2;
    stage.scene.add((this.building = new Building(venue, -1)));
    figures.visible = false;
    select("level").onchange = () => {
      this.building.discard();
      stage.scene.add((this.building = new Building(venue, Number(select("level").value))));
      this.repaint();
    };
    select("colour").onchange = input("density-map").onchange = () => this.repaint();
    select("view").onchange = button("fit").onclick = () => this.fit();
    this.fit();
  }

  show(from: Crowd, to: Crowd): void {
    this.pair = [from, to];
    this.repaint();
  }

  repaint(): void {
    if (!this.pair) return;
    const [from, to] = this.pair;
    const before = from === to ? to.place : to.placesIn(from);
    this.shown = this.levels.pick(to, Number(select("level").value));
    let scheme: Scheme;
    if (input("density-map").checked) {
      const squares = squaresOf(to, this.shown);
      this.figures.setMap(squares, (scheme = densityScheme((i) => squares[i].density)));
    } else {
      this.figures.setPeople(this.shown, before, to.place, (scheme = schemeFor(select("colour").value, to, this.venue)));
    }
    this.figures.setChosen(to.indexOf(this.chosen), before, to.place);
    this.building.setClosures(to.frame);
    this.figures.visible = this.stage.isStale = true;
    part("key").replaceChildren(
      make("b", scheme.title),
      ...scheme.classes.slice(0, MOST_IN_KEY).map(([name, colour]) => make("span", swatch(colour), name)),
      scheme.classes.length > MOST_IN_KEY ? "…" : "",
      to.frame.stride > 1 ? make("i", `One person in ${to.frame.stride} is drawn.`) : "",
    );
  }

  draw(blend: number): void {
    if (!this.stage.isStale && blend === this.blend) return;
    this.figures.setMoment((this.blend = blend), this.stage.halfHeight);
    this.stage.draw();
    this.gates.place(this.stage, this.building);
  }

  /** What lies under a point of the canvas. Of people who seem to stand in one place, the highest hides the others. */
  pick(x: number, y: number): { door: number } | { person: number } {
    const [door, doorPixels] = this.gates.nearest(x, y, this.stage, this.building);
    const crowd = this.pair?.[1];
    let [person, least, height] = [-1, PERSON_PIXELS, -Infinity];
    const point = new Vector3();
    for (const i of this.shown) {
      const z = point.fromArray(crowd?.place ?? [], 3 * i).z;
      const at = this.stage.onScreen(point.setZ(z + 0.85));
      const pixels = at ? Math.hypot(at[0] - x, at[1] - y) : Infinity;
      if (pixels < least + (person < 0 || Math.abs(z - height) < 2 ? 0 : 3 * Math.sign(z - height))) [person, least, height] = [crowd?.id[i] ?? -1, pixels, z];
    }
    return doorPixels < Math.min(DOOR_PIXELS, least + 2) ? { door } : { person };
  }

  discard(): void {
    this.building.discard();
    this.figures.setRoute([]);
  }

  private fit(): void {
    this.stage.frame(this.building.corners, select("view").value === "plan");
  }
}
