// Leaflet pans, zooms and shows tiles. The plan is painted on one canvas, since ten thousand
// Leaflet markers would not be smooth.
import { keyOf, nameOf } from "./day.js";
import { make } from "./dom.js";
import { IDLE_COLOUR, keyEntries, LATE_COLOUR, trace } from "./marks.js";
import { pauseName } from "./route.js";

const COLOURS = ["#2563eb", "#ea580c", "#059669", "#9333ea", "#ca8a04", "#0891b2", "#db2777",
  "#65a30d", "#4f46e5", "#92400e"];
const PLANE_SIDE = 256;
const HOVER_PIXELS = 14;
const HINT_LINES = 6;
const DEPOT_SIZE = 7;

export const colourOf = (route) => COLOURS[route % COLOURS.length];

// From a location to Leaflet's coordinates. A plane of any size is scaled to one square.
function placement(locations) {
  const first = locations[0];
  if ("lat" in first) {
    return ({ lat, lon }) => L.latLng(lat, lon + 360 * Math.round((first.lon - lon) / 360));
  }
  const reach = locations.reduce((most, { x, y }) =>
    Math.max(most, Math.abs(x - first.x), Math.abs(y - first.y)), 0) || 1;
  return ({ x, y }) =>
    L.latLng((y - first.y) / reach * PLANE_SIDE, (x - first.x) / reach * PLANE_SIDE);
}

// Only a pause's leg is known, so those of one leg are spread evenly along it. `places` has the
// start, the visits and the end, and lacks an open one.
function placePauses(pauses, places) {
  const counts = new Map();
  const ranks = pauses.map(({ after }) =>
    counts.set(after, (counts.get(after) || 0) + 1).get(after));
  return pauses.map(({ after }, at) => {
    const from = places[after] || places[after + 1];
    const to = places[after + 1] || from;
    const share = ranks[at] / (counts.get(after) + 1);
    return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
  });
}

const nearest = (points, { x, y }) => points.reduce((best, point) =>
  Math.hypot(point.x - x, point.y - y) < Math.hypot(best.x - x, best.y - y) ? point : best);

export class RouteMap {
  // Every place of the day must have a location.
  constructor(element, day, settings) {
    const locations = [...day.depots, ...day.stops].map((place) => place.location);
    const geographic = "lat" in locations[0];
    this.place = placement(locations);
    this.map = L.map(element, {
      crs: geographic ? L.CRS.EPSG3857 : L.CRS.Simple, minZoom: -3, maxZoom: geographic ? 19 : 12,
      zoomSnap: 0.25, zoomAnimation: false, attributionControl: false,
    });
    if (geographic && settings.tile_url) {
      L.tileLayer(settings.tile_url, { opacity: 0.7, maxZoom: 19 }).addTo(this.map);
      const credit = make("span", {}, settings.tile_credit || "").innerHTML;
      L.control.attribution({ prefix: false }).addAttribution(credit).addTo(this.map);
    }
    if (geographic) L.control.scale({ imperial: false }).addTo(this.map);
    // With room for the key above.
    this.map.fitBounds(L.latLngBounds(locations.map(this.place)),
      { paddingTopLeft: [24, 40], paddingBottomRight: [24, 24] });
    [this.depots, this.stops] = [day.depots, day.stops].map((places) =>
      new Map(places.map(({ id, type, location }) =>
        [keyOf({ id, type }), { id, type, ...this.project(location) }])));
    this.day = day;
    this.key = element.appendChild(make("div", { className: "key" }));
    this.canvas = element.appendChild(make("canvas", {}));
    this.hint = element.appendChild(make("div", { className: "hint", hidden: true }));
    this.routes = [];
    this.leftOut = [];
    this.alternatives = [];
    this.chosen = new Set();
    this.map.on("move zoom resize", () => this.redraw());
    this.map.on("mousemove click", (event) => this.explain(event.containerPoint));
    this.redraw();
  }

  remove() {
    cancelAnimationFrame(this.frame);
    this.map.off("move zoom resize").remove();
    this.canvas.remove();
    this.hint.remove();
    this.key.remove();
  }

  // In pixels at zoom 0, which then only need scaling.
  project(location) {
    const { x, y } = this.map.project(this.place(location), 0);
    return { x, y };
  }

  annotate(entry, note) {
    return Object.assign(this.stops.get(keyOf(entry)), { note });
  }

  layOut(route, index) {
    const { units } = this.day;
    const depot = (id) => this.depots.get(keyOf({ id }));
    const late = [];
    const visits = route.stops.map((visit, at) => {
      const note = `route ${index + 1}, stop ${at + 1}`;
      if (visit.type === "reload") return { ...depot(visit.id), type: "reload", note };
      if (!visit.lateness) return this.annotate(visit, note);
      late.push(this.annotate(visit, `${note}, ${units.delay(visit.lateness)} late`));
      return late[late.length - 1];
    });
    const [start, end] = ["start", "end"].map((side) => side in route && depot(route[side]));
    const places = [start, ...visits, end];
    const roads = route.geometry && route.geometry.map(([lon, lat]) => this.project({ lat, lon }));
    const pauses = placePauses(route.breaks || [], places).map((point, at) => {
      const pause = route.breaks[at];
      return { ...roads ? nearest(roads, point) : point, id: pauseName(pause),
        note: `route ${index + 1}, ${units.time(pause.start)} to ${units.time(pause.end)}` };
    });
    return { visits, late, pauses, roads, line: roads || places.filter(Boolean),
      stops: visits.filter(({ type }) => type !== "reload"),
      reloads: visits.filter(({ type }) => type === "reload") };
  }

  show(solution) {
    this.leftOut = solution.unassigned.flatMap(({ id, type, detail }) =>
      (type === "shipment" ? ["pickup", "delivery"] : [undefined])
        .map((end) => this.annotate({ id, type: end }, detail)));
    this.alternatives = this.day.alternatives(solution)
      .map((entry) => this.annotate(entry, `its group is served at ${entry.served}`));
    this.routes = solution.routes.map((route, index) => this.layOut(route, index));
    const any = (list) => this.routes.some((route) => route[list].length > 0);
    const hasShipments = this.day.stops.some(({ type }) => type);
    this.key.replaceChildren(...keyEntries({ pickup: hasShipments, delivery: hasShipments,
      pause: any("pauses"), reload: any("reloads"), late: any("late"),
      alternative: this.alternatives.length > 0 }));
    this.redraw();
  }

  // The other routes fade.
  highlight(chosen) {
    this.chosen = chosen;
    this.redraw();
  }

  redraw() {
    this.hint.hidden = true;
    this.frame = this.frame || requestAnimationFrame(() => {
      this.frame = 0;
      this.paint();
    });
  }

  toScreen() {
    const scale = 2 ** this.map.getZoom();
    const corner = this.map.getPixelBounds().min;
    return ({ x, y }) => [x * scale - corner.x, y * scale - corner.y];
  }

  paint() {
    const size = this.map.getSize();
    const sharpness = this.stops.size > 2000 ? 1 : devicePixelRatio;
    Object.assign(this.canvas, { width: size.x * sharpness, height: size.y * sharpness });
    const pen = this.canvas.getContext("2d");
    const screen = this.toScreen();
    const radius = Math.max(1, Math.min(4.5, 70 / Math.sqrt(this.stops.size + 1)));
    const outline = (places, reach, shape) => {
      pen.beginPath();
      for (const place of places) {
        trace(pen, shape || (reach > 2 ? place.type : "square"), screen(place), reach);
      }
    };
    // Either colour may be null.
    const mark = (places, reach, shape, fillStyle, strokeStyle) => {
      if (places.length === 0) return;
      outline(places, reach, shape);
      if (fillStyle) Object.assign(pen, { fillStyle }).fill();
      if (strokeStyle) Object.assign(pen, { strokeStyle, lineWidth: 2 }).stroke();
    };
    pen.scale(sharpness, sharpness);
    pen.lineJoin = "round";
    if (this.routes.length === 0) mark([...this.stops.values()], radius, null, IDLE_COLOUR);
    mark(this.alternatives, radius, null, "#fff", IDLE_COLOUR);
    this.routes.forEach((route, index) => {
      const isChosen = this.chosen.has(index);
      const colour = colourOf(index);
      pen.globalAlpha = this.chosen.size > 0 && !isChosen ? 0.18 : 1;
      pen.strokeStyle = colour;
      pen.lineWidth = isChosen ? 3 : Math.max(1, radius / 2);
      pen.beginPath();
      // With very many routes, the legs to and from the depot would hide the rest.
      const isBare = this.routes.length > 60 && !isChosen && !route.roads;
      for (const point of isBare ? route.visits : route.line) pen.lineTo(...screen(point));
      pen.stroke();
      mark(route.pauses, radius, "pause", "#fff", colour);
      mark(route.reloads, DEPOT_SIZE + 6, "round", null, colour);
      mark(route.late, 2 * radius + 1, "round", null, LATE_COLOUR);
      mark(route.stops, radius, null, colour);
    });
    pen.globalAlpha = 1;
    mark(this.leftOut, radius + 1.5, null, "#fff", "#dc2626");
    mark([...this.depots.values()], DEPOT_SIZE, "square", "#172033", "#fff");
  }

  // Names what is nearest, and whatever else is at the same point.
  explain(pointer) {
    const screen = this.toScreen();
    const places = [...this.depots.values(), ...this.stops.values(),
      ...this.routes.flatMap(({ reloads, pauses }) => [...reloads, ...pauses])];
    let best = { distance: HOVER_PIXELS };
    for (const place of places) {
      const [x, y] = screen(place);
      const distance = Math.hypot(x - pointer.x, y - pointer.y);
      if (distance < best.distance) best = { distance, place, x, y };
    }
    this.hint.hidden = !best.place;
    if (!best.place) return;
    const here = places.filter(({ x, y }) => x === best.place.x && y === best.place.y);
    const lines = here.slice(0, HINT_LINES)
      .map((place) => place.note ? `${nameOf(place)}: ${place.note}` : nameOf(place));
    if (here.length > HINT_LINES) lines.push(`and ${here.length - HINT_LINES} more`);
    this.hint.replaceChildren(...lines.map((line) => make("div", {}, line)));
    Object.assign(this.hint.style, { left: `${best.x}px`, top: `${best.y}px` });
  }
}
