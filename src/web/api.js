// The public API. A 401 asks for a key, which lasts as long as the tab.
import { find } from "./dom.js";

export class Refusal extends Error {
  constructor(problem) {
    super(problem.detail);
    this.status = problem.status;
    this.faults = problem.errors || [{ pointer: "", detail: problem.detail }];
  }
}

let asking = null;

function askForKey(wasWrong) {
  asking = asking || new Promise((resolve) => {
    const dialog = find("key-dialog");
    find("key-fault").textContent = wasWrong ? "That key was not accepted." : "";
    find("key").value = "";
    dialog.onclose = () => {
      sessionStorage.setItem("key", find("key").value.replace(/[^!-~]/g, ""));
      asking = null;
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

export async function call(path, options = {}) {
  const key = sessionStorage.getItem("key");
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  const response = await fetch(path, { ...options, headers }).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  if (response.status === 401) {
    if (key === sessionStorage.getItem("key")) await askForKey(Boolean(key));
    return call(path, options);
  }
  if (response.ok) return response;
  const otherwise = { status: response.status, detail: `The server said ${response.status}.` };
  throw new Refusal(await response.json().catch(() => otherwise));
}

// An integer id may be too long for a double, and two would then look alike.
function keepLongIds(key, value, context) {
  const isLong = key === "id" && typeof value === "number" && !Number.isSafeInteger(value);
  return isLong && context ? context.source : value;
}

export async function getJson(path, options) {
  const text = await (await call(path, options)).text();
  return /"id":-?\d{16}/.test(text) ? JSON.parse(text, keepLongIds) : JSON.parse(text);
}
