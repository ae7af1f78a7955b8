// Small line charts of the trace.
import { number } from "./dom.js";

function add(svg, tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  svg.append(element);
}

// `lines` maps a CSS class to a sample's field. What lies outside the range is drawn at its edge.
function draw(svg, samples, lines, [low, high], label) {
  const left = 12 + 7 * label(high).length;
  const [right, top, bottom] = [svg.clientWidth - 2, 8, svg.clientHeight - 16];
  const end = samples[samples.length - 1].elapsed || 1;
  const x = (time) => (left + (right - left) * time / end).toFixed(1);
  const y = (value) =>
    (bottom - (bottom - top) * Math.max(0, Math.min(1, (value - low) / (high - low || 1))))
      .toFixed(1);
  add(svg, "path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` });
  add(svg, "text", { x: left - 6, y: top + 6, "text-anchor": "end" }, label(high));
  add(svg, "text", { x: left - 6, y: bottom, "text-anchor": "end" }, label(low));
  add(svg, "text", { x: right, y: bottom + 14, "text-anchor": "end" }, `${number(end)} s`);
  for (const [name, field] of Object.entries(lines)) {
    const points = samples.filter((sample) => sample[field] !== null)
      .map((sample) => `${x(sample.elapsed)} ${y(sample[field])}`);
    if (points.length) add(svg, "path", { class: name, d: `M${points.join("L")}` });
  }
}

export function drawCharts(costChart, overlapChart, samples) {
  costChart.replaceChildren();
  overlapChart.replaceChildren();
  if (samples.length === 0) return;
  // The first plan can be so poor that it would flatten the rest.
  const later = samples.slice(Math.floor(samples.length / 50));
  const costs = later.flatMap((sample) => [sample.best_cost, sample.mean_cost]);
  draw(costChart, samples, { mean: "mean_cost", best: "best_cost" },
    [Math.min(...later.map((sample) => sample.best_cost)), Math.max(...costs)], number);
  draw(overlapChart, samples, { best: "overlap" }, [0, 1], (share) => `${100 * share}%`);
}
