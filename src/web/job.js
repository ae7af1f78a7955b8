// One job: it is polled until it ends, or the user leaves it.
import { call, getJson } from "./api.js";
import { drawCharts } from "./chart.js";
import { Day } from "./day.js";
import { badge, find, make, notify, number, pause } from "./dom.js";
import { colourOf, RouteMap } from "./map.js";
import { leftOutEntry, routeFacts, routeTable } from "./route.js";

const POLL_MILLISECONDS = 400;
const PAGE = 100;

export const isUnderWay = (job) => job.status === "queued" || job.status === "running";

export class JobView {
  constructor(id, settings, onChange) {
    Object.assign(this, { path: `jobs/${id}`, settings, onChange, shown: PAGE, open: new Set() });
    find("cancel").onclick = () => this.attempt(call(`${this.path}/cancel`, { method: "POST" }));
    find("download").onclick = () => this.attempt(this.download(find("format").value));
    find("delete").onclick = () => this.attempt(this.erase());
    find("more").onclick = () => {
      this.shown += PAGE;
      this.showPlan();
    };
    this.follow();
  }

  close() {
    this.closed = true;
    if (this.map) this.map.remove();
    find("job").hidden = true;
  }

  attempt(action) {
    action.then(() => notify(""), (error) => notify(error.message));
  }

  async follow() {
    while (!this.closed && (!this.job || isUnderWay(this.job))) {
      try {
        await this.refresh();
        if (this.failing) notify("");
        this.failing = false;
      } catch (error) {
        this.failing = true;
        if (!this.closed) notify(error.message);
        if (error.status === 404) return;
      }
      await pause(POLL_MILLISECONDS * (this.failing ? 5 : 1));
    }
  }

  async refresh() {
    const request = this.day ? null : await getJson(`${this.path}/request`);
    const job = await getJson(this.path);
    const trace = await getJson(`${this.path}/trace`);
    if (this.closed) return;
    const before = this.job;
    this.job = job;
    this.showState();
    if (!this.day) this.begin(request);
    if (!before || before.status !== job.status) this.onChange();
    const cost = (known) => known && known.solution && known.solution.cost;
    if (!before || before.status !== job.status || cost(before) !== cost(job)) this.showPlan();
    drawCharts(find("cost-chart"), find("overlap-chart"), trace.samples);
  }

  begin(request) {
    this.day = new Day(request);
    const { located } = this.day;
    find("job").hidden = false;
    find("map").hidden = !located;
    find("no-map").hidden = located;
    this.showFigures();
    if (located) this.map = new RouteMap(find("map"), this.day, this.settings);
    find("name").focus();
  }

  showState() {
    const { job } = this;
    find("name").textContent = job.name || `Job ${job.id.slice(0, 8)}`;
    document.title = `${find("name").textContent} · qvrp`;
    const status = find("status");
    if (status.textContent !== job.status) status.replaceChildren(badge(job.status));
    find("progress").value = job.progress.fraction;
    find("cancel").hidden = !isUnderWay(job);
    find("download").disabled = !job.solution;
    find("warnings").replaceChildren(...[job.error, ...job.warnings].filter(Boolean)
      .map((sentence) => make("li", {}, sentence)));
  }

  showFigures() {
    const plan = this.job.solution;
    const { units, tasks } = this.day;
    const served = plan && this.day.served(plan);
    const share = (some) => plan &&
      `${number(some.filter((task) => served.has(task)).length)} of ${number(some.length)}`;
    const optional = tasks.filter((task) => task.optional);
    const figures = {
      Cost: plan && number(plan.cost),
      Distance: plan && units.distance(plan.distance),
      Time: plan && units.duration(plan.duration),
      Routes: plan && number(plan.routes.length),
      Served: share(tasks),
    };
    if (optional.length > 0) {
      figures.Optional = share(optional);
      figures.Penalties = plan && number(plan.penalties);
    }
    if (plan && "changed" in plan) figures.Changed = number(plan.changed);
    find("figures").replaceChildren(...Object.entries(figures).map(([name, value]) =>
      make("div", {}, make("dt", {}, name), make("dd", {}, value || "–"))));
  }

  showPlan() {
    const plan = this.job.solution || { routes: [], unassigned: [] };
    const focused = [...find("routes").querySelectorAll("summary")].indexOf(document.activeElement);
    this.showFigures();
    if (this.map) this.map.show(plan);
    find("left-out").hidden = plan.unassigned.length === 0;
    find("left-out").lastChild.replaceChildren(...plan.unassigned.slice(0, this.shown)
      .map(leftOutEntry));
    find("routes").replaceChildren(...plan.routes.slice(0, this.shown)
      .map((route, index) => this.routeEntry(route, index)));
    find("more").hidden = Math.max(plan.routes.length, plan.unassigned.length) <= this.shown;
    const refocused = find("routes").children[focused];
    if (refocused) refocused.firstChild.focus({ preventScroll: true });
  }

  routeEntry(route, index) {
    const swatch = make("span", { className: "swatch" });
    swatch.style.background = colourOf(index);
    const facts = routeFacts(route, this.day);
    const entry = make("details", { open: this.open.has(index) }, make("summary", {}, swatch,
      make("b", {}, `${index + 1}. ${route.vehicle}`), make("small", {}, facts)));
    const fill = () => entry.open && entry.children.length === 1 &&
      entry.append(routeTable(route, this.day));
    entry.ontoggle = () => {
      this.open[entry.open ? "add" : "delete"](index);
      fill();
      if (this.map && !this.closed) this.map.highlight(this.open);
    };
    fill();
    return entry;
  }

  async download(format) {
    const response = await call(`${this.path}/solution?format=${format}`);
    const href = URL.createObjectURL(await response.blob());
    const download = `plan-${this.job.id.slice(0, 8)}.${format === "vrplib" ? "sol" : format}`;
    make("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60e3);
  }

  async erase() {
    if (!confirm("Delete this job and its plan?")) return;
    await call(this.path, { method: "DELETE" });
    location.hash = "#/";
  }
}
