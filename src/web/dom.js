// Building the page. Users' text only ever becomes text nodes.

export const find = (id) => document.getElementById(id);

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function notify(message) {
  find("notice").textContent = message;
  find("notice").hidden = !message;
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

const formats = [0, 1, 2].map((digits) =>
  new Intl.NumberFormat(undefined, { maximumFractionDigits: digits }));

export const number = (value) => formats[value >= 1e4 ? 0 : value >= 1e3 ? 1 : 2].format(value);

export const badge = (status) => make("span", { className: `status ${status}` }, status);
