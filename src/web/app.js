// The list of jobs, and which one the address shows.
import { getJson } from "./api.js";
import { badge, find, make, notify, number } from "./dom.js";
import { setUpForm } from "./form.js";
import { JobView } from "./job.js";

const LIST_MILLISECONDS = 4000;
const LIST_STEP = 20;
const LIST_MAX = 1000;
let listed = LIST_STEP;
let listing = "";
let view = null;

const shownId = () => (/^#\/jobs\/(\w+)$/.exec(location.hash) || [])[1];

function jobLink(job) {
  const cost = job.progress.best_cost;
  const when = new Date(job.created_at)
    .toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const link = make("a", { href: `#/jobs/${job.id}` },
    make("b", {}, job.name || `Job ${job.id.slice(0, 8)}`), badge(job.status),
    make("small", {}, when), make("small", {}, cost === null ? "" : number(cost)));
  if (job.id === shownId()) link.setAttribute("aria-current", "page");
  return make("li", {}, link);
}

async function listJobs() {
  const page = await getJson(`jobs?limit=${listed}`).catch(() => null);
  const state = JSON.stringify([page, shownId()]);
  if (!page || state === listing) return;
  listing = state;
  const focused = find("jobs").contains(document.activeElement) && document.activeElement.hash;
  find("jobs").replaceChildren(...page.jobs.map(jobLink));
  if (page.jobs.length === 0) find("jobs").append(make("li", {}, make("small", {}, "None yet.")));
  for (const link of find("jobs").querySelectorAll("a")) if (link.hash === focused) link.focus();
  find("older").hidden = !page.next || listed === LIST_MAX;
}

function followAddress(settings) {
  if (view) view.close();
  notify("");
  document.title = "qvrp";
  find("welcome").hidden = Boolean(shownId());
  view = shownId() ? new JobView(shownId(), settings, listJobs) : null;
  listJobs();
}

async function start() {
  const settings = await getJson("assets/settings.json");
  setUpForm();
  find("older").onclick = () => {
    listed = Math.min(LIST_MAX, listed + LIST_STEP);
    listJobs();
  };
  addEventListener("hashchange", () => followAddress(settings));
  followAddress(settings);
  setInterval(() => document.hidden || find("key-dialog").open || listJobs(), LIST_MILLISECONDS);
}

start().catch((error) => notify(error.message));
