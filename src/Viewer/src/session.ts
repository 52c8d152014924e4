import { Charts } from "./charts";
import { Course } from "./course";
import { count, input, messageOf, part, select, tell, toast, write } from "./dom";
import { follow } from "./feed";
import type { Figures } from "./figures";
import type { Crowd, Frame } from "./frame";
import { Gates } from "./gates";
import { Picture } from "./picture";
import { Playback } from "./playback";
import { Portrait } from "./portrait";
import { titleOf } from "./runs";
import { isGoing, type Status, type Summary, type Venue } from "./server";
import type { Stage } from "./stage";
import { Steering } from "./steering";
import { Transport } from "./transport";

const CHART_MILLISECONDS = 500;
const BAD_ENDS: Partial<Record<Status, string>> = { failed: "The run failed.", stalled: "The run stalled." };

/** One run on show. It joins the parts of the page to the run's frames. */
export class Session {
  readonly transport;

  private readonly playback;
  private readonly gates;
  private readonly picture;
  private readonly steering;
  private charts;
  private other?: Course;
  private portrait?: Portrait;
  private shown?: Crowd;
  private standing: { status: Status; message?: string | null };
  private chartedAt = 0;
  private isFollowed = false;

  constructor(
    private readonly summary: Summary,
    private readonly venue: Venue,
    private readonly course: Course,
    private readonly canSteer: boolean,
    stage: Stage,
    private readonly figures: Figures,
    private readonly signal: AbortSignal,
  ) {
    this.standing = summary;
    this.playback = new Playback(course, signal, (error) => this.complain(error));
    this.steering = new Steering(summary.id, venue, this.playback, canSteer, (work) => this.attempt(work));
    this.gates = new Gates(venue, canSteer, (door) => this.steering.toggle(door));
    this.picture = new Picture(stage, figures, venue, this.gates);
    this.transport = new Transport(this.playback, course, this.steering, this.isGoing ? (summary.pace ?? 0) : course.end > 300 ? 10 : course.end > 60 ? 2 : 1);
    this.charts = this.chart();
    select("against").replaceChildren(new Option("no other run", ""));
    select("against").onchange = () => this.compare(select("against").value);
    input("person-id").value = "";
    input("person-id").onchange = () => this.choose(input("person-id").value === "" ? -1 : Math.floor(input("person-id").valueAsNumber));
    signal.addEventListener("abort", () => this.discard());
    if (summary.forkedFrom) this.compare(summary.forkedFrom.run);
    if (this.isGoing) {
      this.playback.goLive();
      this.follow();
    } else {
      this.playback.seek(0);
      this.playback.isPlaying = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    }
  }

  private get isGoing(): boolean {
    return this.canSteer && isGoing(this.standing.status);
  }

  /** Whether a crowd has been spawned since the run was opened. */
  isOutgrown(runs: Summary[]): boolean {
    return runs.some(({ id, people }) => id === this.summary.id && people.total > this.summary.people.total);
  }

  /** Takes the latest list of runs, and fetches what has been recorded since the last. */
  update(runs: Summary[]): void {
    const [own, other] = [this.summary.id, this.other?.run].map((id) => runs.find((run) => run.id === id));
    const against = select("against");
    for (const run of runs.filter(({ id }) => id !== this.summary.id && ![...against.options].some((option) => option.value === id))) against.add(new Option(titleOf(run), run.id));
    against.value = this.other?.run ?? "";
    part("against-label").hidden = runs.length < 2;
    if (own && !this.isFollowed) this.standing = own;
    if (this.isGoing && !this.isFollowed) this.follow();
    if (own && own.simulatedSeconds > this.course.past.end && this.canSteer) this.refresh(this.course);
    if (other && this.other && other.simulatedSeconds > this.other.past.end) {
      this.other.add({ time: other.simulatedSeconds, remaining: other.people.remaining, out: [] });
      this.refresh(this.other);
    }
  }

  click(x: number, y: number): void {
    const hit = this.picture.pick(x, y);
    if ("door" in hit) this.steering.toggle(hit.door);
    else this.choose(hit.person);
  }

  advance(seconds: number): void {
    const { playback } = this;
    playback.advance(seconds);
    if (playback.to && playback.to !== this.shown) this.show(playback.from ?? playback.to, (this.shown = playback.to));
    this.picture.draw(playback.blend);
    this.charts.mark(playback.time);
    this.transport.show(this.standing.status, this.isGoing);
    write(part("status"), this.standing.status);
    tell("alert", [[BAD_ENDS[this.standing.status], this.standing.message].filter(Boolean).join(" "), ...this.course.past.missing].filter(Boolean).join("\n"));
  }

  private follow(): void {
    this.isFollowed = true;
    follow(this.summary.id, this.signal, (frame) => this.receive(frame));
  }

  private receive(frame: Frame): void {
    this.standing = frame;
    this.course.add(frame);
    this.playback.receive(frame);
    if (!this.isGoing) {
      this.isFollowed = false;
      if (this.playback.isLive) this.playback.seek(frame.time);
      this.refresh(this.course);
    }
    if (performance.now() - this.chartedAt > CHART_MILLISECONDS) {
      this.chartedAt = performance.now();
      this.charts.refresh();
    }
  }

  private show(from: Crowd, to: Crowd): void {
    this.picture.show(from, to);
    this.gates.show(to.frame, this.course.flows(to.frame));
    write(part("remaining"), to.frame.remaining < 0 ? "" : `${count(to.frame.remaining)} of ${count(this.summary.people.total)} remain`);
    if (this.portrait && this.playback.isLive) {
      this.portrait.extend(to);
      this.figures.setRoute(this.portrait.route);
    }
    this.portrait?.show(to);
  }

  private choose(id: number): void {
    this.portrait?.discard();
    const portrait = (this.portrait = id >= 0 && this.venue.crowds.some(({ first, count }) => id < first + count) ? new Portrait(id, this.venue) : undefined);
    input("person-id").value = portrait ? `${id}` : "";
    this.picture.chosen = portrait?.id ?? -1;
    const present = () => {
      this.figures.setRoute(this.portrait?.route ?? []);
      this.picture.repaint();
      if (this.shown) this.portrait?.show(this.shown);
    };
    present();
    if (portrait) this.attempt(portrait.load(this.summary.id, this.playback.recent.filter((frame) => frame.time > this.course.past.end)).then(present));
  }

  private compare(run: string): void {
    this.other = run === "" ? undefined : new Course(run);
    this.charts.discard();
    this.charts = this.chart();
    if (this.other) this.refresh(this.other);
  }

  private chart(): Charts {
    const charts = new Charts(this.course, this.other, this.venue.doors.filter((door) => door.isExit).map(({ id }) => id), (time) => this.playback.seek(time));
    charts.refresh();
    return charts;
  }

  private refresh(course: Course): void {
    this.attempt(course.refresh(this.signal).then(() => this.charts.refresh()));
  }

  private attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.complain(error));
  }

  private complain(error: unknown): void {
    if (!(error instanceof DOMException && error.name === "AbortError")) toast(messageOf(error));
  }

  private discard(): void {
    this.picture.discard();
    this.charts.discard();
    this.portrait?.discard();
  }
}
