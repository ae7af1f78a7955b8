// Choosing a file, sending it, and showing each fault at its place.
import { call, getJson } from "./api.js";
import { find, make } from "./dom.js";

const form = find("new");
const MAX_QUOTED_BYTES = 20e6;
const EXAMPLE_SECONDS = "4";
let file = null;

async function choose(chosen) {
  const opening = (await chosen.slice(0, 400).text()).replace(/[\s\0\uFFFD]/g, "");
  for (const label of form.querySelectorAll(".text-only")) label.hidden = opening.startsWith("{");
  file = chosen;
  find("chosen").textContent = file.name;
  clearFaults();
}

function clearFaults() {
  find("faults").replaceChildren();
  for (const message of form.querySelectorAll(".fault")) message.remove();
  for (const input of form.elements) input.removeAttribute("aria-invalid");
}

// The line, or the entry, that the fault is about.
function quote(text, fault) {
  if (fault.line) return text.split(/\r\n?|\n/)[fault.line - 1];
  try {
    const keys = fault.pointer.split("/").slice(1, 3);
    return keys.length ? JSON.stringify(keys.reduce((node, key) => node[key], JSON.parse(text)))
      : "";
  } catch (notJson) {
    return "";
  }
}

function inputFor(fault) {
  const named = /^the setting (\w+)/.exec(fault.detail) ||
    /^\/parameters\/(\w+)/.exec(fault.pointer);
  const input = named && form.elements[named[1]];
  return input && (input.value || !fault.pointer) ? input : null;
}

async function showFaults(faults) {
  const text = file && file.size < MAX_QUOTED_BYTES ? await file.text() : "";
  for (const fault of faults) {
    const input = inputFor(fault);
    if (input) {
      input.setAttribute("aria-invalid", "true");
      input.after(make("span", { className: "fault" }, fault.detail.replace(/^the setting /, "")));
      input.focus();
      continue;
    }
    const place = fault.line ? `Line ${fault.line}` : fault.pointer;
    const quoted = quote(text, fault);
    find("faults").append(make("li", {}, make("b", {}, place && `${place}: `), fault.detail,
      quoted ? make("code", {}, quoted.slice(0, 200)) : ""));
  }
}

async function submit() {
  clearFaults();
  const query = new URLSearchParams();
  for (const input of form.querySelectorAll("label:not([hidden]) [name]")) {
    if (input.value.trim()) query.set(input.name, input.value.trim());
  }
  find("solve").disabled = true;
  try {
    if (!file) throw new Error("Choose a file first.");
    const job = await getJson(`jobs?${query}`, { method: "POST", body: file });
    location.hash = `#/jobs/${job.id}`;
  } catch (error) {
    await showFaults(error.faults || [{ pointer: "", detail: error.message }]);
  } finally {
    find("solve").disabled = false;
  }
}

async function runExample({ file: name, capacity }) {
  form.reset();
  await choose(new File([await (await call(`assets/${name}`)).blob()], name));
  form.elements.time_limit.value = EXAMPLE_SECONDS;
  form.elements.capacity.value = capacity || "";
  await submit();
}

export function setUpForm() {
  form.onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  find("file").onchange = ({ target }) => target.files.length && choose(target.files[0]);
  for (const button of find("examples").querySelectorAll("button")) {
    button.onclick = () => runExample(button.dataset);
  }
  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dragging", kind === "dragover");
      const dropped = kind === "drop" && event.dataTransfer.files[0];
      if (dropped) choose(dropped).then(submit);
    });
  }
}
