// A route in the list: its summary line, and the table of its visits and pauses.
import { make, number } from "./dom.js";

const amounts = (value) => [].concat(value).map(number).join(" + ");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const tag = (text, kind = "") => make("span", { className: `status ${kind}` }, text);

export const pauseName = ({ id }) => id === null ? "rest" : `break ${id}`;

export function routeFacts(route, day) {
  const vehicle = day.vehicles.get(String(route.vehicle)) || {};
  const reloads = route.stops.filter(({ type }) => type === "reload").length;
  const late = route.stops.filter(({ lateness }) => lateness > 0).length;
  // A vehicle that collects is fullest on the way.
  const most = route.stops.reduce((peak, { load }) =>
    [].concat(load).map((amount, at) => Math.max(amount, peak[at])), [].concat(route.load));
  return [counted(route.stops.length - reloads, "stop"), reloads && counted(reloads, "reload"),
    late && `${number(late)} late`, day.units.distance(route.distance),
    [].concat(vehicle.capacity).some(Boolean) &&
      `load ${amounts(most)} of ${amounts(vehicle.capacity)}`].filter(Boolean).join(" · ");
}

function row(cellTag, cells, className = "") {
  return make("tr", { className }, ...cells.map((cell) => make(cellTag, {}, ...[].concat(cell))));
}

function visitRow(visit, at, units) {
  const name = [visit.id];
  if (visit.type) name.push(" ", tag(visit.type));
  if (visit.setup > 0) name.push(" ", tag(`${units.delay(visit.setup)} setup`));
  if (visit.lateness > 0) name.push(" ", tag(`${units.delay(visit.lateness)} late`, "late"));
  return row("td", [at + 1, name, units.time(visit.arrival), amounts(visit.load)]);
}

const pauseRow = (pause, { time }) =>
  row("td", ["", `${pauseName(pause)}, until ${time(pause.end)}`, time(pause.start), ""], "pause");

export function routeTable(route, { units }) {
  const pauses = [...route.breaks || []].reverse();
  const table = make("table", {}, row("th", ["#", "Stop", "Arrival", "On board"]));
  for (let at = 0; at <= route.stops.length; at++) {
    while (pauses.length > 0 && pauses[pauses.length - 1].after <= at) {
      table.append(pauseRow(pauses.pop(), units));
    }
    if (at < route.stops.length) table.append(visitRow(route.stops[at], at, units));
  }
  return table;
}

export function leftOutEntry(entry) {
  return make("li", {}, make("b", {}, `${entry.id} `), ...entry.type ? [tag(entry.type), " "] : [],
    tag(entry.reason.replace(/_/g, " "), entry.reason === "not_worth_it" ? "" : "failed"),
    make("small", {}, entry.detail));
}
