// Usage: node client.mjs FILE. Solves it on $QVRP_SERVER, and prints the routes. Node 18 or later.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const server = process.env.QVRP_SERVER || "http://127.0.0.1:8080";

async function call(path, body) {
  // With the key, a retry gets the same job instead of a second one.
  const headers = {
    "Authorization": `Bearer ${process.env.QVRP_API_KEY || ""}`,
    "Idempotency-Key": randomUUID(),
  };
  for (let attempt = 0; attempt < 8; attempt++) {
    const answer = await fetch(server + path, { method: body ? "POST" : "GET", headers, body })
      .catch((error) => console.error(error.message));
    if (answer && answer.ok) return answer.json();
    if (answer && ![429, 503].includes(answer.status)) throw Error((await answer.json()).detail);
    await sleep(500 * 2 ** attempt);
  }
  throw Error("the server stays away");
}

async function main() {
  let job = await call("/jobs?wait=60", readFileSync(process.argv[2]));
  while (["queued", "running"].includes(job.status)) job = await call(`/jobs/${job.id}?wait=60`);
  if (job.status !== "completed") throw Error(`${job.status}: ${job.error}`);
  for (const route of job.solution.routes) {
    console.log(`${route.vehicle}: ${route.stops.map((stop) => stop.id).join(" > ")}`);
  }
  for (const stop of job.solution.unassigned) console.log(`left out: ${stop.id}. ${stop.detail}`);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
