// A typed client, which scripts/test-spec compiles against types generated from the spec.
import createClient from "openapi-fetch";
import type { paths } from "./schema.js";

const client = createClient<paths>({ baseUrl: process.argv[2] });
const { data: job, error } = await client.POST("/jobs", {
  params: { query: { wait: 30 } },
  body: {
    depots: [{ id: "hub", location: { x: 0, y: 0 } }],
    vehicles: [{ id: "van", count: "unlimited", capacity: [10, 2], shift: ["08:00", null] }],
    stops: [{ id: 1, location: { x: 3, y: 4 }, demand: [1, 1] }],
  },
});
if (job?.solution?.cost !== 10) throw new Error(JSON.stringify(error ?? job));
console.log(`The typed client solved a job: stop ${job.solution.routes[0].stops[0].id}.`);
