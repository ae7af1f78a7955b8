// What the page needs to know of a request: its places, its units, and what there is to serve.
import { number } from "./dom.js";

// Unique among the stops and the shipments' ends. A visit has the same members.
export const keyOf = ({ id, type }) => `${type || "stop"} ${id}`;

export const nameOf = ({ id, type }) => type ? `${id} (${type})` : `${id}`;

function hoursAndMinutes(seconds) {
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

// Only these two kinds of travel have known units.
function unitsOf({ travel, profiles, vehicles }) {
  const metric = vehicles.every(({ profile }) =>
    ["haversine", "osrm"].includes((profile === undefined ? travel : profiles[profile]).type));
  const duration = metric ? hoursAndMinutes : number;
  return {
    distance: metric ? (metres) => `${number(Math.round(metres / 100) / 10)} km` : number,
    duration,
    // So that a few seconds do not read as none.
    delay: (length) => metric && length < 60 ? `${Math.ceil(length)} s` : duration(length),
    time: (time) => typeof time === "number" ? duration(time) : /\d+:\d\d/.exec(time)[0],
  };
}

// It keeps no matrices, which can be huge.
export class Day {
  constructor(request) {
    const { depots = [], stops = [], shipments = [] } = request;
    this.units = unitsOf(request);
    this.vehicles = new Map(request.vehicles.map((vehicle) => [String(vehicle.id), vehicle]));
    this.depots = depots;
    this.stops = [...stops, ...shipments.flatMap((shipment) => ["pickup", "delivery"]
      .map((type) => ({ id: shipment.id, type, location: shipment[type].location })))];
    const places = [...depots, ...this.stops];
    this.located = places.length > 0 && places.every((place) => place.location);
    // A task is a stop, a shipment or a whole group, and is optional if all its entries are.
    const groups = new Map();
    this.taskOf = new Map();
    for (const { id, group, penalty } of [...stops, ...shipments]) {
      const task = groups.get(group) || { optional: true, group };
      if (group !== undefined) groups.set(group, task);
      task.optional = task.optional && penalty !== undefined;
      this.taskOf.set(String(id), task);
    }
    this.tasks = [...new Set(this.taskOf.values())];
  }

  // From each task that the plan serves to its last visit.
  served(plan) {
    return new Map(plan.routes.flatMap((route) => route.stops)
      .filter((visit) => visit.type !== "reload")
      .map((visit) => [this.taskOf.get(String(visit.id)), visit]));
  }

  // The stops whose group is served at another stop.
  alternatives(plan) {
    const served = this.served(plan);
    return this.stops.flatMap(({ id }) => {
      const visit = served.get(this.taskOf.get(String(id)));
      return visit && String(visit.id) !== String(id) ? [{ id, served: visit.id }] : [];
    });
  }
}
