openapi: 3.1.0
info:
  title: qvrp
  version: 0.1.0
  summary: Vehicle routing as a service
  description: >-
    Post a routing problem, get a job, and poll it for the routes. The solver is path-integral
    Monte Carlo annealing, a classical simulation of quantum annealing. Every GET route also
    answers HEAD. A query argument that is unknown or repeated is refused.
servers:
  - url: /
security: [{}, {key: []}]
tags:
  - {name: jobs, description: "Submitting, following and removing jobs."}
  - {name: service, description: The daemon itself.}

paths:
  /jobs:
    post:
      operationId: submitJob
      tags: [jobs]
      summary: Submit a job
      description: >-
        The job is on disk before the answer is sent. The body's content decides its format,
        whatever its Content-Type. It may be gzipped, or the only part of a form. Parameters
        in the query override those in the body.
      parameters:
        - $ref: "#/components/parameters/Wait"
        - name: Idempotency-Key
          in: header
          description: >-
            The same key with the same body and settings gives the first job again; with others,
            422. The key lasts as long as its job.
          schema: {type: string, minLength: 1, maxLength: 255, pattern: "^[ -~]+$"}
        - {name: algorithm, in: query, schema: {$ref: "#/components/schemas/Algorithm"}}
        - {name: time_limit, in: query, schema: {type: number}}
        - {name: max_steps, in: query, schema: {type: integer}}
        - {name: target_cost, in: query, schema: {type: number}}
        - {name: seed, in: query, schema: {type: integer}}
        - {name: threads, in: query, schema: {type: integer}}
        - {name: replicas, in: query, schema: {type: integer}}
        - {name: temperature, in: query, schema: {type: number}}
        - {name: gamma, in: query, schema: {type: number}}
        - {name: gamma_step, in: query, schema: {type: number}}
        - name: operators
          in: query
          explode: false
          schema: {type: array, items: {$ref: "#/components/schemas/Operator"}}
        - name: rounding
          in: query
          description: For a text file.
          schema: {$ref: "#/components/schemas/Rounding"}
        - name: vehicles
          in: query
          description: For a text file, the size of the fleet.
          schema: {$ref: "#/components/schemas/Count"}
        - name: capacity
          in: query
          description: For a text file, the capacity of each vehicle.
          schema: {$ref: "#/components/schemas/Amount"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
          text/plain:
            schema: {type: string, description: "A CSV, VRPLIB, Solomon, Li and Lim, Sartori and Buriol, or min-max file."}
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: {type: string, description: "Either of those, under any name."}
      responses:
        "200":
          description: With `wait` only. The job has ended.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "202":
          description: >-
            The job is stored. Without `wait` this is the answer whatever its `status`; with `wait`
            the job is still queued or running.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "401": {$ref: "#/components/responses/NoKey"}
        "415": {$ref: "#/components/responses/UnknownEncoding"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/QueueFull"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}
    get:
      operationId: listJobs
      tags: [jobs]
      summary: List jobs, newest first, without their solutions
      description: A `name` is cut to 1,000 bytes here, between two characters.
      parameters:
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema: {type: string}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JobList"}
        "401": {$ref: "#/components/responses/NoKey"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getJob
      tags: [jobs]
      summary: Poll a job, or wait for its end
      parameters:
        - $ref: "#/components/parameters/Wait"
        - name: If-None-Match
          in: header
          description: The ETag of an earlier answer.
          schema: {type: string}
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "200":
          description: The job, whether it has ended or not.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "304":
          description: The job has not changed.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
        "404": {$ref: "#/components/responses/NotFound"}
        "401": {$ref: "#/components/responses/NoKey"}
        "412": {$ref: "#/components/responses/Changed"}
        "429": {$ref: "#/components/responses/TooManyOpen"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      operationId: deleteJob
      tags: [jobs]
      summary: Stop a job and erase it
      parameters:
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "204": {description: The job is gone.}
        "404": {$ref: "#/components/responses/NotFound"}
        "401": {$ref: "#/components/responses/NoKey"}
        "412": {$ref: "#/components/responses/Changed"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: cancelJob
      tags: [jobs]
      summary: Stop a job and keep its best plan
      parameters:
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "200":
          description: The cancelled job. One that had already ended is unchanged.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "404": {$ref: "#/components/responses/NotFound"}
        "401": {$ref: "#/components/responses/NoKey"}
        "412": {$ref: "#/components/responses/Changed"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /jobs/{id}/request:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getRequest
      tags: [jobs]
      summary: The job's problem as JSON, ready to be posted again
      responses:
        "200":
          description: The request.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Request"}
        "404": {$ref: "#/components/responses/NotFound"}
        "401": {$ref: "#/components/responses/NoKey"}
        "429": {$ref: "#/components/responses/TooManyOpen"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /jobs/{id}/solution:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getSolution
      tags: [jobs]
      summary: The job's best plan so far
      parameters:
        - {name: format, in: query, description: json if absent,
           schema: {type: string, enum: [json, vrplib, csv, geojson, svg]}}
      responses:
        "200":
          description: The plan.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solution"}
            text/plain:
              schema: {type: string, description: As in CVRPLIB's .sol files.}
            text/csv:
              schema: {type: string, description: A driver's sheet.}
            application/geo+json:
              schema: {type: object, additionalProperties: true}
            image/svg+xml:
              schema: {type: string}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoPlan"}
        "401": {$ref: "#/components/responses/NoKey"}
        "429": {$ref: "#/components/responses/TooManyOpen"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /jobs/{id}/trace:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getTrace
      tags: [jobs]
      summary: How the search went
      responses:
        "200":
          description: The samples so far, oldest first.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Trace"}
        "404": {$ref: "#/components/responses/NotFound"}
        "401": {$ref: "#/components/responses/NoKey"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getEvents
      tags: [jobs]
      summary: Follow a job as server-sent events
      parameters:
        - name: Last-Event-ID
          in: header
          description: The `done` event has the id `done`; EventSource sends it when it reconnects.
          schema: {type: string}
      responses:
        "200":
          description: >-
            `status` with the id and status, `progress` with a Progress, and last `done` with the Job.
          content:
            text/event-stream:
              schema: {type: string}
        "204": {description: "The client has had `done`, and should not connect again."}
        "404": {$ref: "#/components/responses/NotFound"}
        "401": {$ref: "#/components/responses/NoKey"}
        "429": {$ref: "#/components/responses/TooManyOpen"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /evaluate:
    post:
      operationId: evaluatePlan
      tags: [jobs]
      summary: The costs, times and violations of a plan
      description: The request needs `routes` or `start_from`. Nothing is solved or stored.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
      responses:
        "200":
          description: The plan as it would be driven.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Evaluation"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "401": {$ref: "#/components/responses/NoKey"}
        "415": {$ref: "#/components/responses/UnknownEncoding"}
        "429": {$ref: "#/components/responses/TooManyOpen"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /healthz:
    get:
      operationId: getHealth
      security: []
      tags: [service]
      summary: Whether the daemon is alive
      responses:
        "200": {$ref: "#/components/responses/Fine"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}

  /readyz:
    get:
      operationId: getReadiness
      security: []
      tags: [service]
      summary: Whether the daemon can take jobs
      responses:
        "200": {$ref: "#/components/responses/Fine"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /metrics:
    get:
      operationId: getMetrics
      tags: [service]
      summary: Metrics for Prometheus
      responses:
        "200":
          description: In Prometheus's text format.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/NoKey"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /openapi.json:
    get:
      operationId: getSpecification
      security: []
      tags: [service]
      summary: This document
      responses:
        "200":
          description: The OpenAPI document.
          content:
            application/json:
              schema: {type: object, additionalProperties: true}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}

  /:
    get:
      operationId: getPage
      security: []
      tags: [service]
      summary: The page for people
      responses:
        "200":
          description: The page.
          content:
            text/html:
              schema: {type: string}
        "403": {$ref: "#/components/responses/Forbidden"}
        "422": {$ref: "#/components/responses/Invalid"}

components:
  securitySchemes:
    key: {type: http, scheme: bearer, description: Needed if the daemon has --api-keys-file.}

  parameters:
    JobId:
      name: id
      in: path
      required: true
      schema: {type: string}
    Wait:
      name: wait
      in: query
      description: Answer when the job ends, or after this many seconds.
      schema: {type: number, minimum: 0, maximum: 60, default: 0}
    IfMatch:
      name: If-Match
      in: header
      description: Act only if the job still has one of these ETags.
      schema: {type: string}

  headers:
    Location:
      description: The job's path.
      required: true
      schema: {type: string}
    ETag:
      description: Changes whenever the job does.
      required: true
      schema: {type: string}
    RetryAfter:
      description: Seconds to wait before trying again.
      required: true
      schema: {type: integer}

  responses:
    Fine:
      description: It is.
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [status]
            properties:
              status: {type: string, const: ok}
    Unreadable:
      description: The body is not in a format that the daemon reads.
      content: &problem
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NoKey:
      description: The key is missing or wrong.
      content: *problem
    Forbidden:
      description: A web page that --allow-origin or --allow-host does not list.
      content: *problem
    Changed:
      description: The job has none of the ETags in If-Match.
      content: *problem
    UnknownEncoding:
      description: The body is compressed with something other than gzip or deflate.
      content: *problem
    TooManyOpen:
      description: The client has its whole share of long polls, streams or slow requests open.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content: *problem
    NotFound:
      description: There is no such job.
      content: *problem
    NoPlan:
      description: The job has no plan.
      content: *problem
    TooLarge:
      description: The request is past a limit; the detail names the limit and its flag.
      content: *problem
    Invalid:
      description: The request is readable, but wrong.
      content: *problem
    QueueFull:
      description: Too many of the client's jobs or large requests are waiting.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content: *problem
    Internal:
      description: A fault in the daemon.
      content: *problem
    Unavailable:
      description: >-
        The store is down, memory or the client's share of it ran out, or the daemon is stopping.
        Nothing was stored, unless the detail says otherwise.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content: *problem

  schemas:
    Id:
      description: Unique within its list, and returned as it was sent.
      type: [string, integer]
    Amount:
      description: A load, exact to six decimal places.
      type: number
      minimum: 0
      maximum: 1000000000000
    Amounts:
      description: One amount, or a list of up to 8. All in a request have the same length.
      oneOf:
        - $ref: "#/components/schemas/Amount"
        - {type: array, minItems: 1, maxItems: 8, items: {$ref: "#/components/schemas/Amount"}}
    Time:
      description: Seconds, "HH:MM[:SS]" or RFC 3339. A request and its answer keep to one form.
      type: [number, string]
    Window:
      description: The earliest and the latest time; null leaves that end open.
      type: array
      minItems: 2
      maxItems: 2
      items:
        oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
    Windows:
      description: For the start of a visit or of a break.
      type: [array, "null"]
      maxItems: 100
      items: {$ref: "#/components/schemas/Window"}
    TimesByType:
      description: A time for each vehicle's type, in place of the plain value.
      type: [object, "null"]
      additionalProperties: {type: [number, "null"], minimum: 0}
    Skills:
      type: [array, "null"]
      items: {$ref: "#/components/schemas/Id"}
    Count:
      description: How many vehicles there are; a hard limit.
      oneOf:
        - {type: integer, minimum: 1}
        - {type: string, const: unlimited}
    Metadata:
      description: Any JSON, returned untouched.
    Row:
      description: >-
        The row and column in the matrices; by default the depots, the stops, and then each
        shipment's pickup and delivery.
      type: [integer, "null"]
      minimum: 0
    Rounding: {type: string, enum: [none, nearest, truncate1]}
    Algorithm: {type: string, enum: [pimc, qacvrp, sa]}
    Operator:
      type: string
      enum: [ruin-recreate, 2-opt, 2-opt*, insert, swap, cross, scramble, string-insert]
    Status: {type: string, enum: [queued, running, completed, failed, cancelled]}

    Location:
      description: One request keeps to one kind. It may be left out only with a matrix.
      oneOf:
        - type: object
          additionalProperties: false
          required: [lat, lon]
          properties:
            lat: {type: number, minimum: -90, maximum: 90}
            lon: {type: number, minimum: -180, maximum: 180}
        - type: object
          additionalProperties: false
          required: [x, "y"]
          properties:
            x: {type: number}
            "y": {type: number}
        - type: "null"
    Depot:
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        location: {$ref: "#/components/schemas/Location"}
        index: {$ref: "#/components/schemas/Row"}
    Vehicle:
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        count:
          description: 1 if absent.
          oneOf: [{$ref: "#/components/schemas/Count"}, {type: "null"}]
        capacity:
          description: Required if any stop has a demand.
          oneOf: [{$ref: "#/components/schemas/Amounts"}, {type: "null"}]
        start:
          description: A depot's id, or "open" to begin at the first stop; the first depot if absent.
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
        end:
          description: A depot's id, or "open" to end at the last stop; `start` if absent.
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
        shift:
          oneOf: [{$ref: "#/components/schemas/Window"}, {type: "null"}]
        skills: {$ref: "#/components/schemas/Skills"}
        max_duration: {type: [number, "null"], minimum: 0}
        max_distance: {type: [number, "null"], minimum: 0}
        max_stops: {type: [integer, "null"], minimum: 1}
        fixed_cost: {type: [number, "null"], minimum: 0, description: 0 if absent.}
        cost_per_distance: {type: [number, "null"], minimum: 0, description: 1 if absent.}
        cost_per_duration: {type: [number, "null"], minimum: 0, description: 0 if absent.}
        metadata: {$ref: "#/components/schemas/Metadata"}
        type:
          description: A name for service_by_type and setup_by_type; the id if absent.
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
        profile: {type: [string, "null"], description: A key of `profiles`; `travel` if absent.}
        speed_factor:
          description: Durations are divided by it; 1 if absent.
          type: [number, "null"]
          exclusiveMinimum: 0
        max_travel_time:
          description: Of driving alone.
          type: [number, "null"]
          minimum: 0
        cost_per_travel_time:
          description: 0 if absent.
          type: [number, "null"]
          minimum: 0
        cost_per_service_time:
          description: With setups and reloads; 0 if absent.
          type: [number, "null"]
          minimum: 0
        overtime: {$ref: "#/components/schemas/Overtime"}
        breaks:
          description: In the order in which they are taken.
          type: [array, "null"]
          maxItems: 32
          items: {$ref: "#/components/schemas/Break"}
        rest: {$ref: "#/components/schemas/Rest"}
        reloads: {$ref: "#/components/schemas/Reloads"}
    Overtime:
      description: A further cost for each unit of a route's duration past `after`.
      type: [object, "null"]
      additionalProperties: false
      required: [after, cost]
      properties:
        after: {type: number, minimum: 0}
        cost: {type: number, minimum: 0}
    Break:
      type: object
      additionalProperties: false
      required: [duration]
      properties:
        id:
          description: Its position from 1 if absent.
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
        duration: {type: number, minimum: 0}
        time_windows: {$ref: "#/components/schemas/Windows"}
        max_load:
          description: The most on board during the break.
          oneOf: [{$ref: "#/components/schemas/Amounts"}, {type: "null"}]
        always:
          description: Take it even if it fits before the route, or can start after it.
          type: [boolean, "null"]
    Rest:
      description: No more driving than `after_travel` between two pauses of this duration.
      type: [object, "null"]
      additionalProperties: false
      required: [after_travel, duration]
      properties:
        after_travel: {type: number, exclusiveMinimum: 0}
        duration: {type: number, minimum: 0}
    Reloads:
      description: Lets the vehicle drop its pickups at a depot, and load for another trip.
      type: [object, "null"]
      additionalProperties: false
      properties:
        depots:
          description: Its start if absent.
          type: [array, "null"]
          minItems: 1
          items: {$ref: "#/components/schemas/Id"}
        service:
          description: 0 if absent.
          type: [number, "null"]
          minimum: 0
        max:
          description: No limit if absent.
          type: [integer, "null"]
          minimum: 0
    Stop:
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        location: {$ref: "#/components/schemas/Location"}
        index: {$ref: "#/components/schemas/Row"}
        demand:
          description: 0 if absent.
          oneOf: [{$ref: "#/components/schemas/Amounts"}, {type: "null"}]
        pickup:
          description: Loaded here, and taken to the route's end.
          oneOf: [{$ref: "#/components/schemas/Amounts"}, {type: "null"}]
        service: {type: [number, "null"], minimum: 0, description: The time on site.}
        time_windows: {$ref: "#/components/schemas/Windows"}
        skills: {$ref: "#/components/schemas/Skills"}
        priority: {type: [integer, "null"], minimum: 0, maximum: 100}
        metadata: {$ref: "#/components/schemas/Metadata"}
        setup:
          description: Before service; not spent again if the visit before was at the same place.
          type: [number, "null"]
          minimum: 0
        service_by_type: {$ref: "#/components/schemas/TimesByType"}
        setup_by_type: {$ref: "#/components/schemas/TimesByType"}
        penalty:
          description: Makes it optional; leaving it out costs this.
          type: [number, "null"]
          minimum: 0
        release:
          description: When its goods are at the depot.
          oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
        max_lateness:
          description: How long after a window's end the work may start.
          type: [number, "null"]
          minimum: 0
        cost_per_lateness:
          description: For each unit of that time; it needs max_lateness.
          type: [number, "null"]
          minimum: 0
        group:
          description: Of the stops with this name, one is served.
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
    ShipmentEnd:
      type: object
      additionalProperties: false
      properties:
        location: {$ref: "#/components/schemas/Location"}
        index: {$ref: "#/components/schemas/Row"}
        service:
          description: The time on site.
          type: [number, "null"]
          minimum: 0
        setup:
          description: Before service; not spent again if the visit before was at the same place.
          type: [number, "null"]
          minimum: 0
        time_windows: {$ref: "#/components/schemas/Windows"}
        max_lateness:
          description: How long after a window's end the work may start.
          type: [number, "null"]
          minimum: 0
        cost_per_lateness:
          description: For each unit of that time; it needs max_lateness.
          type: [number, "null"]
          minimum: 0
        metadata: {$ref: "#/components/schemas/Metadata"}
    Shipment:
      description: One vehicle does both ends, the pickup first. No stop may have its id.
      type: object
      additionalProperties: false
      required: [id, pickup, delivery]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        amount:
          description: 0 if absent.
          oneOf: [{$ref: "#/components/schemas/Amounts"}, {type: "null"}]
        pickup: {$ref: "#/components/schemas/ShipmentEnd"}
        delivery: {$ref: "#/components/schemas/ShipmentEnd"}
        max_ride_time:
          description: From leaving the pickup to starting the delivery.
          type: [number, "null"]
          minimum: 0
        skills: {$ref: "#/components/schemas/Skills"}
        priority: {type: [integer, "null"], minimum: 0, maximum: 100}
        penalty:
          description: Makes it optional; leaving it out costs this.
          type: [number, "null"]
          minimum: 0
        metadata: {$ref: "#/components/schemas/Metadata"}
    Relation:
      description: It binds those of its stops that are served.
      type: object
      additionalProperties: false
      required: [type, stops]
      properties:
        type: {type: string, enum: [same_route, in_order, different_routes]}
        stops:
          description: A shipment's bare id means its pickup.
          type: array
          minItems: 2
          items:
            oneOf:
              - {$ref: "#/components/schemas/Id"}
              - type: object
                additionalProperties: false
                required: [id]
                properties:
                  id: {$ref: "#/components/schemas/Id"}
                  type: {type: [string, "null"], enum: [pickup, delivery, null]}
    Objective:
      type: [object, "null"]
      additionalProperties: false
      properties:
        longest_route:
          description: A cost for each unit of the longest route's duration.
          type: [number, "null"]
          minimum: 0
        change:
          description: A cost for each stop that ends on another vehicle than in the given plan.
          type: [number, "null"]
          minimum: 0
        insert_only:
          description: The given plan keeps its vehicles and its order.
          type: [boolean, "null"]
    VisitType:
      description: A plain stop has none. A reload's id is its depot's.
      type: string
      enum: [pickup, delivery, reload]
    GivenVisit:
      description: Only a locked visit of a vehicle that has left may have times.
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        type:
          oneOf: [{$ref: "#/components/schemas/VisitType"}, {type: "null"}]
        arrival:
          oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
        departure:
          oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
    Pause:
      description: A break or a rest on a route.
      type: object
      additionalProperties: false
      required: [after, start, end]
      properties:
        id:
          description: The break's; null for a rest.
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
        after: {type: integer, minimum: 0, description: So many visits come before it.}
        start: {$ref: "#/components/schemas/Time"}
        end: {$ref: "#/components/schemas/Time"}
    GivenRoute:
      type: object
      additionalProperties: false
      required: [vehicle, stops]
      properties:
        vehicle: {$ref: "#/components/schemas/Id"}
        vehicle_index:
          description: Which one of its kind; the lowest that is free if absent.
          type: [integer, "null"]
          minimum: 0
        stops:
          type: array
          items:
            oneOf:
              - {$ref: "#/components/schemas/Id"}
              - {$ref: "#/components/schemas/GivenVisit"}
        locked: {type: [integer, "null"], minimum: 0, description: So many visits stay first.}
        departure:
          description: When the vehicle did leave its start.
          oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
        left_at:
          description: When it left its last locked visit.
          oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
        diverted:
          description: The stop that it is at, or is driving to, is no longer in the request.
          type: [boolean, "null"]
        breaks:
          description: The pauses that it has begun.
          type: [array, "null"]
          items: {$ref: "#/components/schemas/Pause"}

    EuclideanTravel:
      description: Straight lines on a plane; the default for x and y.
      type: object
      additionalProperties: false
      required: [type]
      properties:
        type: {type: string, const: euclidean}
        rounding:
          description: none if absent.
          oneOf: [{$ref: "#/components/schemas/Rounding"}, {type: "null"}]
        speed: {type: [number, "null"], exclusiveMinimum: 0, description: 1 if absent.}
    HaversineTravel:
      description: Great circles, in metres and seconds; the default for lat and lon.
      type: object
      additionalProperties: false
      required: [type]
      properties:
        type: {type: string, const: haversine}
        speed_kmh: {type: [number, "null"], exclusiveMinimum: 0, description: 40 if absent.}
        detour_factor: {type: [number, "null"], exclusiveMinimum: 0, description: 1 if absent.}
    MatrixTravel:
      description: >-
        Your own figures. Distances or durations alone serve as both. `costs` replace
        the cost of distance.
      type: object
      additionalProperties: false
      required: [type]
      properties:
        type: {type: string, const: matrix}
        distances: {$ref: "#/components/schemas/Matrix"}
        durations: {$ref: "#/components/schemas/Matrix"}
        costs: {$ref: "#/components/schemas/Matrix"}
    TsplibTravel:
      description: One of the distances of TSPLIB. GEO takes lat and lon, and the others x and y.
      type: object
      additionalProperties: false
      required: [type, formula]
      properties:
        type: {type: string, const: tsplib}
        formula: {type: string, enum: [CEIL_2D, MAN_2D, ATT, GEO]}
    OsrmTravel:
      description: Roads, in metres and seconds, from a server that the operator configured.
      type: object
      additionalProperties: false
      required: [type]
      properties:
        type: {type: string, const: osrm}
        profile: {type: [string, "null"], description: May be absent if there is only one.}
        geometry: {type: [boolean, "null"], description: Whether routes get their roads.}
    Travel:
      oneOf:
        - $ref: "#/components/schemas/EuclideanTravel"
        - $ref: "#/components/schemas/HaversineTravel"
        - $ref: "#/components/schemas/MatrixTravel"
        - $ref: "#/components/schemas/OsrmTravel"
        - $ref: "#/components/schemas/TsplibTravel"
        - type: "null"
    Matrix:
      description: Square, from row to column, with null for no road. The diagonal is ignored.
      type: [array, "null"]
      items:
        type: array
        items: {type: [number, "null"]}

    Parameters:
      type: [object, "null"]
      additionalProperties: false
      properties:
        algorithm:
          oneOf: [{$ref: "#/components/schemas/Algorithm"}, {type: "null"}]
        time_limit:
          type: [number, "null"]
          exclusiveMinimum: 0
          description: >-
            Seconds from the start of the run, set-up included. With no max_steps either, the solver
            picks one by the problem's size, and passes it if need be to do a least amount of work,
            so that a busy machine answers later and not worse.
        max_steps:
          type: [integer, "null"]
          minimum: 1
          description: Monte Carlo steps. With a seed and no time limit, the plan is repeatable.
        target_cost: {type: [number, "null"], minimum: 0, description: Stop at this cost.}
        seed: {type: [integer, "null"], minimum: 0, description: Random if absent.}
        threads: {type: [integer, "null"], minimum: 1, maximum: 1024, description: At most the daemon's workers.}
        replicas: {type: [integer, "null"], minimum: 1, description: "P, the size of the ring."}
        temperature: {type: [number, "null"], exclusiveMinimum: 0}
        gamma: {type: [number, "null"], exclusiveMinimum: 0, description: The transverse field.}
        gamma_step: {type: [number, "null"], description: The field's fall at each step.}
        operators:
          type: [array, "null"]
          minItems: 1
          items: {$ref: "#/components/schemas/Operator"}

    Request:
      description: For an optional field, null means absent.
      type: object
      additionalProperties: false
      required: [vehicles]
      properties:
        name: {type: [string, "null"]}
        depots:
          description: Required unless every vehicle's start and end are open.
          type: [array, "null"]
          items: {$ref: "#/components/schemas/Depot"}
        vehicles:
          type: array
          minItems: 1
          items: {$ref: "#/components/schemas/Vehicle"}
        stops:
          description: Required unless `shipments` is given.
          type: [array, "null"]
          items: {$ref: "#/components/schemas/Stop"}
        shipments:
          type: [array, "null"]
          items: {$ref: "#/components/schemas/Shipment"}
        travel: {$ref: "#/components/schemas/Travel"}
        profiles:
          description: Further ways to travel, under names that vehicles give as `profile`.
          type: [object, "null"]
          maxProperties: 100
          additionalProperties: {$ref: "#/components/schemas/Travel"}
        relations:
          type: [array, "null"]
          items: {$ref: "#/components/schemas/Relation"}
        objective: {$ref: "#/components/schemas/Objective"}
        now:
          description: Nothing that is not locked starts before it.
          oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
        routes:
          description: A plan to start from, or to evaluate.
          type: [array, "null"]
          items: {$ref: "#/components/schemas/GivenRoute"}
        callback_url:
          description: >-
            Gets the Job when it ends, signed as Standard Webhooks. With API keys the body also has
            `client`, the name of the key.
          type: [string, "null"]
          maxLength: 2000
        start_from:
          description: >-
            The id of a job whose plan to start from. With `now`, what had begun by then is locked.
          type: [string, "null"]
        parameters: {$ref: "#/components/schemas/Parameters"}
        metadata: {$ref: "#/components/schemas/Metadata"}

    Visit:
      type: object
      additionalProperties: false
      required: [id, arrival, waiting, departure, load]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        type: {$ref: "#/components/schemas/VisitType"}
        arrival: {$ref: "#/components/schemas/Time"}
        waiting: {type: number}
        setup: {type: number, description: As spent here; there if the request has any setup.}
        lateness: {type: number, description: There if the stop has max_lateness or is late.}
        departure: {$ref: "#/components/schemas/Time"}
        load: {$ref: "#/components/schemas/Amounts"}
        metadata: {$ref: "#/components/schemas/Metadata"}
        shipment_metadata: {$ref: "#/components/schemas/Metadata"}
    Route:
      type: object
      additionalProperties: false
      required: [vehicle, vehicle_index, cost, distance, duration, load, departure, arrival, stops]
      properties:
        vehicle: {$ref: "#/components/schemas/Id"}
        vehicle_index: {type: integer, minimum: 0, description: "Which one of its kind, from 0."}
        cost: {type: number}
        distance: {type: number}
        duration: {type: number}
        load: {$ref: "#/components/schemas/Amounts"}
        start: {$ref: "#/components/schemas/Id"}
        end: {$ref: "#/components/schemas/Id"}
        departure: {$ref: "#/components/schemas/Time"}
        arrival: {$ref: "#/components/schemas/Time"}
        locked:
          description: Of a vehicle that has left, how many of its visits are locked, if any are.
          type: integer
          minimum: 1
        geometry:
          description: The roads, as pairs of longitude and latitude.
          type: array
          items: {type: array, minItems: 2, maxItems: 2, items: {type: number}}
        stops:
          description: In driving order, with reloads, but without the start and the end.
          type: array
          minItems: 1
          items: {$ref: "#/components/schemas/Visit"}
        breaks:
          description: There if the vehicle has breaks or a rest.
          type: array
          items: {$ref: "#/components/schemas/Pause"}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Unassigned:
      type: object
      additionalProperties: false
      required: [id, reason, detail]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        type: {type: string, const: shipment, description: A plain stop has none.}
        reason:
          type: string
          enum: [demand_exceeds_capacity, fleet_full, unreachable, time_window, skills, route_limit,
                 out_of_time, not_placed, not_worth_it]
        detail: {type: string}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Solution:
      type: object
      additionalProperties: false
      required: [cost, distance, duration, routes, unassigned]
      properties: &solution
        cost: {type: number}
        distance: {type: number}
        duration: {type: number}
        penalties: {type: number, description: Part of `cost`; there if any stop is optional.}
        changed:
          description: >-
            Stops and shipments on another vehicle than in the given plan; there with
            objective.change or objective.insert_only.
          type: integer
          minimum: 0
        routes: {type: array, items: {$ref: "#/components/schemas/Route"}}
        unassigned: {type: array, items: {$ref: "#/components/schemas/Unassigned"}}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Violation:
      type: object
      additionalProperties: false
      required: [kind, detail]
      properties:
        kind:
          type: string
          enum: [capacity, fleet, no_road, repeated_stop, time_window, shift, skills, max_duration,
                 max_distance, max_stops, locked, shipment, max_ride_time, release, group,
                 max_travel_time, break, rest, reload, relation, insert_only, now, not_loaded]
        route: {type: integer, minimum: 0, description: An index into the answer's routes.}
        stop: {$ref: "#/components/schemas/Id"}
        type: {type: string, enum: [pickup, delivery], description: If `stop` is a shipment.}
        detail: {type: string}
    Evaluation:
      type: object
      additionalProperties: false
      required: [cost, distance, duration, routes, unassigned, violations]
      properties:
        <<: *solution
        violations: {type: array, items: {$ref: "#/components/schemas/Violation"}}

    Progress:
      type: object
      additionalProperties: false
      required: [fraction, elapsed, steps, best_cost]
      properties:
        fraction: {type: number, minimum: 0, maximum: 1}
        elapsed: {type: number, minimum: 0}
        steps: {type: integer, minimum: 0}
        best_cost: {type: [number, "null"]}
        fetching:
          type: number
          description: Seconds spent on OSRM, apart from `elapsed`; there from the start of the fetch.
    JobSummary:
      type: object
      additionalProperties: false
      required:
        [id, name, status, created_at, started_at, finished_at, parameters, progress, warnings,
         error]
      properties: &summary
        id: {type: string}
        name: {type: [string, "null"]}
        status: {$ref: "#/components/schemas/Status"}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        parameters: {$ref: "#/components/schemas/Parameters"}
        progress: {$ref: "#/components/schemas/Progress"}
        warnings: {type: array, items: {type: string}}
        error: {type: [string, "null"], description: Why the job failed.}
        metadata: {$ref: "#/components/schemas/Metadata"}
    Job:
      type: object
      additionalProperties: false
      required:
        [id, name, status, created_at, started_at, finished_at, parameters, progress, warnings,
         error, solution]
      properties:
        <<: *summary
        solution:
          description: The best plan so far.
          oneOf: [{$ref: "#/components/schemas/Solution"}, {type: "null"}]
    JobList:
      type: object
      additionalProperties: false
      required: [jobs, next]
      properties:
        jobs: {type: array, items: {$ref: "#/components/schemas/JobSummary"}}
        next: {type: [string, "null"], description: The cursor of the next page.}

    Sample:
      type: object
      additionalProperties: false
      required: [elapsed, steps, best_cost, mean_cost, acceptance, overlap, gamma]
      properties:
        elapsed: {type: number}
        steps: {type: integer}
        best_cost: {type: [number, "null"]}
        mean_cost: {type: [number, "null"], description: Over the replicas.}
        acceptance: {type: [number, "null"], description: The share of moves accepted.}
        overlap:
          type: [number, "null"]
          description: The share of edges that neighbouring replicas have in common.
        gamma: {type: [number, "null"]}
    Trace:
      type: object
      additionalProperties: false
      required: [samples]
      properties:
        samples: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/Sample"}}

    Fault:
      type: object
      additionalProperties: false
      required: [pointer, detail]
      properties:
        pointer:
          type: string
          description: A JSON pointer into the request, or empty if no one field is at fault.
        line: {type: integer, minimum: 1, description: In the body.}
        detail: {type: string}
    Problem:
      description: RFC 9457 problem details.
      type: object
      additionalProperties: false
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        errors: {type: array, maxItems: 20, items: {$ref: "#/components/schemas/Fault"}}
