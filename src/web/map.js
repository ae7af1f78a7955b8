// Leaflet pans, zooms and shows tiles. The plan is painted on one canvas, since ten thousand
// Leaflet markers would not be smooth.
import { make } from "./dom.js";

const COLOURS = ["#2563eb", "#ea580c", "#059669", "#9333ea", "#ca8a04", "#0891b2", "#db2777",
  "#65a30d", "#4f46e5", "#92400e"];
const PLANE_SIDE = 256;
const HOVER_PIXELS = 14;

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

export class RouteMap {
  // Every place of the request must have a location.
  constructor(element, request, settings) {
    const locations = [...request.depots, ...request.stops].map((place) => place.location);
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
    this.map.fitBounds(L.latLngBounds(locations.map(this.place)), { padding: [24, 24] });
    [this.depots, this.stops] = [request.depots, request.stops].map((places) =>
      new Map(places.map(({ id, location }) => [String(id), { id, ...this.project(location) }])));
    this.canvas = element.appendChild(make("canvas", {}));
    this.hint = element.appendChild(make("div", { className: "hint", hidden: true }));
    this.routes = [];
    this.leftOut = [];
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
  }

  // In pixels at zoom 0, which then only need scaling.
  project(location) {
    const { x, y } = this.map.project(this.place(location), 0);
    return { x, y };
  }

  show(solution) {
    const stopFor = ({ id }, note) => Object.assign(this.stops.get(String(id)), { note });
    this.leftOut = solution.unassigned.map((entry) => stopFor(entry, entry.detail));
    this.routes = solution.routes.map((route, index) => {
      const stops = route.stops.map((stop, at) =>
        stopFor(stop, `route ${index + 1}, stop ${at + 1}`));
      const end = "end" in route ? [this.depots.get(String(route.end))] : [];
      const line = route.geometry ? route.geometry.map(([lon, lat]) => this.project({ lat, lon }))
        : [this.depots.get(String(route.start)), ...stops, ...end];
      return { stops, line };
    });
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
    const dots = (places, reach, round = reach > 2) => {
      pen.beginPath();
      for (const [x, y] of Array.from(places, screen)) {
        pen.moveTo(x + reach, y);
        if (round) pen.arc(x, y, reach, 0, 2 * Math.PI);
        else pen.rect(x - reach, y - reach, 2 * reach, 2 * reach);
      }
      pen.fill();
    };
    pen.scale(sharpness, sharpness);
    pen.lineJoin = "round";
    pen.fillStyle = "#94a3b8";
    if (this.routes.length === 0) dots(this.stops.values(), radius);
    this.routes.forEach(({ stops, line }, index) => {
      const isChosen = this.chosen.has(index);
      pen.globalAlpha = this.chosen.size > 0 && !isChosen ? 0.18 : 1;
      pen.strokeStyle = pen.fillStyle = colourOf(index);
      pen.lineWidth = isChosen ? 3 : Math.max(1, radius / 2);
      pen.beginPath();
      // With very many routes, the legs to and from the depot would hide the rest.
      const drawn = this.routes.length > 60 && !isChosen && line.length <= stops.length + 2
        ? stops : line;
      for (const point of drawn) pen.lineTo(...screen(point));
      pen.stroke();
      dots(stops, radius);
    });
    Object.assign(pen, { globalAlpha: 1, lineWidth: 2, fillStyle: "#fff", strokeStyle: "#dc2626" });
    dots(this.leftOut, radius + 1.5, true);
    pen.stroke();
    Object.assign(pen, { fillStyle: "#172033", strokeStyle: "#fff" });
    dots(this.depots.values(), 7, false);
    pen.stroke();
  }

  explain(pointer) {
    const screen = this.toScreen();
    let best = { distance: HOVER_PIXELS };
    for (const place of [...this.depots.values(), ...this.stops.values()]) {
      const [x, y] = screen(place);
      const distance = Math.hypot(x - pointer.x, y - pointer.y);
      if (distance < best.distance) best = { distance, place, x, y };
    }
    this.hint.hidden = !best.place;
    if (!best.place) return;
    this.hint.textContent = [best.place.id, best.place.note].filter((part) => part !== undefined)
      .join(": ");
    Object.assign(this.hint.style, { left: `${best.x}px`, top: `${best.y}px` });
  }
}
