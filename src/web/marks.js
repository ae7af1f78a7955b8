// The shapes on the map, and their key. They are those of the SVG export.
import { make } from "./dom.js";

export const LATE_COLOUR = "#f59e0b";
export const IDLE_COLOUR = "#94a3b8";

// In units of the mark's size. Any other mark is round.
const CORNERS = {
  pickup: [[0, -1.7], [1.5, 1], [-1.5, 1]],
  delivery: [[0, 1.7], [1.5, -1], [-1.5, -1]],
  pause: [[0, -1.4], [1.4, 0], [0, 1.4], [-1.4, 0]],
  square: [[-1, -1], [1, -1], [1, 1], [-1, 1]],
};

const KEY = { pickup: "pickup", delivery: "delivery", pause: "break or rest", reload: "reload",
  late: "late", alternative: "alternative" };

// Adds a mark to the pen's path.
export function trace(pen, shape, [x, y], size) {
  const corners = CORNERS[shape];
  if (!corners) {
    pen.moveTo(x + size, y);
    pen.arc(x, y, size, 0, 2 * Math.PI);
    return;
  }
  // Not closePath, which takes time in proportion to the whole path.
  [...corners, corners[0], corners[1]].forEach(([right, down], at) =>
    pen[at === 0 ? "moveTo" : "lineTo"](x + size * right, y + size * down));
}

export const keyEntries = (used) => Object.keys(KEY).filter((mark) => used[mark])
  .map((mark) => make("span", { className: mark }, KEY[mark]));
