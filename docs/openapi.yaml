openapi: 3.1.0

info:
  title: RigGateway over HTTP
  version: "1"
  license: { name: MIT, identifier: MIT }
  description: |
    Every HTTP route of a gateway. asyncapi.yaml describes the topics and commands, which MQTT carries too.

    Units are mmHg, mL and seconds unless a name says otherwise. An answer always has every field, and an unknown value
    is `null`. Later versions may add fields; they never remove one. A request's body has at most 64 KiB unless its route
    says otherwise. Each address may call `/api` 1,000 times a second.

    Texts for people follow `?locale=`, which every route takes, or else `Accept-Language`, and are in English by default.
    With the header `Prefer: field-labels` they name a field by its label on the page, in place of its name in the request.

servers:
  - url: http://localhost:8080

# Anyone may read, unless `viewer_password` is set.
security: [{}, { viewer: [] }, { viewerBasic: [] }, { viewerCookie: [] }, { instructor: [] }]

tags:
  - { name: gateway }
  - { name: live }
  - { name: recordings }
  - { name: protocols }
  - { name: models }
  - { name: practice }
  - name: system
    description: Power and clock are there only in the service that `pi-setup.sh` installs on a Raspberry Pi.
  - name: classes
    description: A student is known by their code. Only the instructor's key reads other people's work, and only over TLS
      or loopback. Elsewhere `/api/classes` answers 403 with `tls-required`, as `/api/backup` and `/api/restore` do.
  - name: jobs
    description: >-
      Long work, done in turns. With `Accept: application/x-ndjson` the answer is lines of progress and then the
      result. Closing the request cancels the job.

paths:
  /:
    get: &page
      tags: [gateway]
      summary: The page
      security: []
      responses:
        "200": { description: HTML, content: { text/html: {} } }
    head: *page

  /assets/{name}:
    parameters: [{ name: name, in: path, required: true, schema: { type: string } }]
    get: &asset
      tags: [gateway]
      summary: A script, style or font of the page
      security: []
      responses:
        "200": { description: The file }
        default: { $ref: "#/components/responses/problem" }
    head: *asset

  /mqtt:
    get:
      tags: [gateway]
      summary: MQTT over WebSocket. Passwords are given in MQTT's CONNECT.
      security: []
      responses:
        "101": { description: The connection becomes a WebSocket with the subprotocol `mqtt` }
        default: { $ref: "#/components/responses/problem" }

  /ca.crt:
    get:
      tags: [gateway]
      summary: The certificate of the gateway's own certificate authority, which verifies its TLS ports
      security: []
      responses:
        "200": { description: PEM, content: { application/x-pem-file: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/access:
    get:
      tags: [gateway]
      summary: Checks the key, and says whether this connection may carry students' work, marks and backups
      security: [{ instructor: [] }]
      responses:
        "200":
          description: The key is right
          content:
            application/json:
              schema:
                title: accessInfo
                type: object
                properties:
                  confidential: { type: boolean, description: True over TLS or loopback }
                  https_port: { type: [integer, "null"], description: The TLS port beside the plain one }
        default: { $ref: "#/components/responses/problem" }

  /healthz:
    get: &healthz
      tags: [gateway]
      summary: Whether the pipeline and the pacer make progress
      security: []
      responses:
        "200": { description: They do, content: { text/plain: {} } }
        "503": { $ref: "#/components/responses/problem" }
    head: *healthz

  /metrics:
    get:
      tags: [gateway]
      summary: The state and the latest beat, for Prometheus
      responses:
        "200": { description: Prometheus text, content: { text/plain: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/openapi.yaml:
    get:
      tags: [gateway]
      summary: This document
      responses: &yaml
        "200": { description: YAML, content: { application/yaml: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/asyncapi.yaml:
    get:
      tags: [gateway]
      summary: The description of the MQTT interface
      responses: *yaml

  /api/info:
    get:
      tags: [gateway]
      summary: The rig's id and limits
      responses:
        "200":
          description: The `info` message
          content: { application/json: { schema: { $ref: "asyncapi.yaml#/channels/info/messages/info/payload" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/state:
    get:
      tags: [live]
      summary: Every retained topic and the last `beat`, by topic
      responses:
        "200":
          description: "Each value is that topic's payload. `beat` is null if there has been none for ten minutes."
          content: { application/json: { schema: { type: object, additionalProperties: true } } }
        default: { $ref: "#/components/responses/problem" }

  /api/state/{topic}:
    get:
      tags: [live]
      summary: One of those
      parameters:
        - { name: topic, in: path, required: true, schema: { type: string }, example: pacing, description: "Such as `sensors/flow`" }
      responses:
        "200": { description: The topic's payload, content: { application/json: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/cmd/{name}:
    post:
      tags: [live]
      summary: Any command, with the payload and the rules that it has over MQTT
      description: >-
        The fields may also come as a URL-encoded form. A refusal is a problem that also has the reply's `ok` and
        `error`. With the query `?suppress_response_codes` it has status 200, for clients that discard an error's body.
      security: [{ instructor: [] }]
      parameters: [{ name: name, in: path, required: true, schema: { type: string }, example: pace }]
      requestBody: { description: Its media type is not looked at, content: { application/json: { example: { bpm: 72 } } } }
      responses:
        "200": { $ref: "#/components/responses/reply" }
        default: { $ref: "#/components/responses/problem" }

  /api/cmd/stop:
    post:
      tags: [live]
      summary: Stops the pump before its body is read. It waits behind nothing, and meets no rate limit.
      security: [{ instructor: [] }]
      responses:
        "200": { $ref: "#/components/responses/reply" }
        default: { $ref: "#/components/responses/problem" }

  /api/qr:
    get:
      tags: [gateway]
      summary: A QR code of the page's address
      responses:
        "200": { description: SVG, content: { image/svg+xml: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recent:
    get:
      tags: [live]
      summary: The last samples and edges, and ten minutes of beats
      parameters: [{ name: seconds, in: query, schema: { type: number, minimum: 0.01, maximum: 60, default: 30 } }]
      responses:
        "200":
          description: Times are seconds since the gateway started
          content:
            application/json:
              schema:
                title: Recent
                type: object
                properties:
                  pressure: &samples { $ref: "#/components/schemas/samples" }
                  flow: *samples
                  model: *samples
                  inflow: *samples
                  volume: *samples
                  channels:
                    type: object
                    description: The channels beyond `pressure` and `flow`, by name
                    additionalProperties: { $ref: "#/components/schemas/samples" }
                  edges: { type: array, items: { $ref: "asyncapi.yaml#/channels/valve/messages/valve/payload" } }
                  beats: { type: array, items: { $ref: "asyncapi.yaml#/components/schemas/beat" } }
                  simulated: { type: boolean }
        default: { $ref: "#/components/responses/problem" }

  /api/recent/csv:
    get:
      tags: [live]
      summary: Up to the last ten minutes, from memory
      parameters:
        - { name: seconds, in: query, schema: { type: number, minimum: 0.01, maximum: 600, default: 30 } }
        - name: until
          in: query
          description: The time of the last row, on the gateway's clock. By default it is the newest sample's.
          schema: { type: number, minimum: 0, maximum: 1000000000 }
        - { $ref: "#/components/parameters/locale" }
      responses: &csv
        "200":
          description: One row for each pressure sample, starting `time_s,pressure_mmHg,flow_mL_s,valve,model_mmHg`
          content: { text/csv: {} }
        default: { $ref: "#/components/responses/problem" }

  /api/calibration/steadiness:
    get:
      tags: [live]
      summary: Whether the pressure is flat enough to calibrate
      parameters: [{ name: channel, in: query, schema: { type: string, default: pressure } }]
      responses:
        "200":
          description: By the rule that `calibrate` applies
          content: { application/json: { schema: { $ref: "#/components/schemas/steadiness" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/boards:
    get:
      tags: [live]
      summary: Each board's last lines or packets, beside their decoding
      responses:
        "200":
          description: A replay of signals has no boards. Each channel's state is on the topic `sensors`.
          content:
            application/json:
              schema:
                title: BoardList
                type: object
                properties:
                  boards:
                    type: array
                    items:
                      title: ListedBoard
                      type: object
                      properties:
                        name: { type: string }
                        kind: { type: string }
                        rows:
                          type: array
                          items: { type: object, properties: { bytes: { type: string }, meaning: { type: string } } }
                  simulated: { type: boolean }
        default: { $ref: "#/components/responses/problem" }

  /api/rigs:
    get:
      tags: [live]
      summary: Every rig on the uplink's broker
      description: The others are followed only while somebody is asking, so the first answer lists only this one.
      responses:
        "200":
          description: Up to 500 rigs
          content:
            application/json:
              schema:
                title: RigList
                type: object
                properties:
                  uplink: { oneOf: [{ $ref: "asyncapi.yaml#/channels/uplink/messages/uplink/payload" }, { type: "null" }] }
                  rigs:
                    type: array
                    items:
                      title: ListedRig
                      type: object
                      properties:
                        id: { type: string }
                        online: { type: boolean }
                        own: { type: boolean }
                        age_seconds: { type: [number, "null"], description: Null if only a retained summary has come }
                        summary:
                          type: [object, "null"]
                          additionalProperties: true
                          description: As that rig sent it, so it may lack any field
        default: { $ref: "#/components/responses/problem" }

  /api/recordings:
    get:
      tags: [recordings]
      summary: The recordings, newest first
      responses:
        "200":
          description: The list
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/recording" } } } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}:
    parameters: &id [{ $ref: "#/components/parameters/id" }]
    get:
      tags: [recordings]
      summary: One recording
      responses: &recording
        "200":
          description: As it is listed
          content: { application/json: { schema: { $ref: "#/components/schemas/recording" } } }
        default: { $ref: "#/components/responses/problem" }
    patch:
      tags: [recordings]
      operationId: change-recording
      summary: Changes its name, its notes or both; 409 while it runs
      security: &key [{ instructor: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              minProperties: 1
              properties:
                name: { type: string, minLength: 1, maxLength: 100 }
                notes: { type: string, maxLength: 4000, description: Empty to remove them }
            example: { name: Tap half closed, notes: Air at 0.8 bar. }
      responses: *recording
    delete:
      tags: [recordings]
      summary: Deletes it; 409 while it runs
      security: *key
      responses: &done
        "204": { description: Done }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/marks/{mark}:
    parameters:
      - { $ref: "#/components/parameters/id" }
      - { name: mark, in: path, required: true, description: Its `id` among the events, schema: { type: integer } }
    patch:
      tags: [recordings]
      operationId: rename-mark
      summary: Renames a mark; 409 while the recording runs
      security: *key
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [text], properties: { text: { type: string, minLength: 1, maxLength: 500 } } }
            example: { text: Tap open }
      responses: *done
    delete: { tags: [recordings], summary: Removes a mark; 409 while the recording runs, security: *key, responses: *done }

  /api/recordings/{id}/steps:
    parameters: *id
    get:
      tags: [recordings]
      summary: The table of steps, as `analyze --steps --json` prints it. It grows while the recording runs.
      responses:
        "200":
          description: A row for each measured step
          content: { application/json: { schema: { $ref: "#/components/schemas/stepTable" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/steps/csv:
    parameters: *id
    get:
      tags: [recordings]
      summary: The table of steps as CSV
      parameters: [{ $ref: "#/components/parameters/locale" }]
      responses:
        "200": { description: The file, content: { text/csv: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/steps/xlsx:
    parameters: *id
    get:
      tags: [recordings]
      summary: A workbook with the sheet `Steps` alone
      responses:
        "200": { description: The file, content: { application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/steps/svg:
    parameters: *id
    get:
      tags: [recordings]
      summary: One quantity against the swept one, with error bars. It waits its turn among the jobs.
      parameters: &quantity
        - { name: quantity, in: query, description: A `key` of the table's, schema: { type: string, default: mean_mmhg } }
      responses:
        "200": { description: The figure, content: { image/svg+xml: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/steps/png:
    parameters: *id
    get:
      tags: [recordings]
      summary: The same figure, 2080 pixels wide
      parameters: *quantity
      responses:
        "200": { description: The figure, content: { image/png: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/csv:
    parameters: *id
    get:
      tags: [recordings]
      summary: The recording as CSV
      parameters: [{ $ref: "#/components/parameters/locale" }]
      responses: *csv

  /api/recordings/{id}/xlsx:
    parameters: *id
    get:
      tags: [recordings]
      summary: The recording as an Excel workbook
      responses:
        "200": { description: The file, content: { application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/legacy:
    parameters: *id
    get:
      tags: [recordings]
      summary: The recording as the MATLAB script saved it
      responses:
        "200": { description: PressureData.txt and FlowData.txt, content: { application/zip: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/sqlite:
    parameters: *id
    get:
      tags: [recordings]
      summary: The recording's own file; 409 while it runs
      responses:
        "200": { description: The file, content: { application/vnd.sqlite3: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/events:
    parameters: *id
    get:
      tags: [recordings]
      summary: Marks, commands, faults, gaps and changes of state
      parameters:
        - { name: kind, in: query, description: Only these kinds, schema: { type: array, items: { type: string } } }
        - { name: page, in: query, schema: { type: integer, minimum: 1, maximum: 100000, default: 1 } }
      responses:
        "200":
          description: In order of time. The first page has every mark and fault; each page has up to 2000 other events.
          headers:
            X-Total-Count: { description: The events on all pages together, schema: { type: integer } }
            Link: { description: 'The next page, as `rel="next"`, if there is one', schema: { type: string } }
          content:
            application/json:
              schema:
                type: array
                items:
                  title: RigEvent
                  type: object
                  properties:
                    t: { type: number, description: Seconds from the recording's start }
                    kind: { type: string, description: "`mark`, `command`, `fault`, `gap`, `trigger`, or the topic that changed" }
                    text: { type: string }
                    id: { type: integer, description: Names it within its recording }
        default: { $ref: "#/components/responses/problem" }

  /api/recordings/{id}/envelope:
    parameters: *id
    get:
      tags: [recordings]
      summary: A stretch, small enough to draw
      parameters:
        - { name: from, in: query, schema: { type: number, default: 0 } }
        - { name: to, in: query, description: By default the end, schema: { type: number } }
        - { name: slices, in: query, schema: { type: integer, minimum: 1, maximum: 4000, default: 1000 } }
      responses:
        "200":
          description: The lowest and highest value in each slice of time
          content:
            application/json:
              schema:
                title: Envelopes
                type: object
                properties:
                  id: { type: string }
                  first_beat_t: { type: [number, "null"], description: The onset of the recording's first beat }
                  pressure: &envelope { $ref: "#/components/schemas/envelope" }
                  flow: *envelope
                  model: *envelope
                  channels:
                    type: array
                    description: The channels beyond `pressure` and `flow`
                    items:
                      type: object
                      properties:
                        name: { type: string }
                        quantity: { type: string, enum: [pressure, flow, other] }
                        unit: { type: string }
                        trace: { $ref: "#/components/schemas/envelope" }
                  simulated: { type: boolean }
        default: { $ref: "#/components/responses/problem" }

  /api/protocols:
    get:
      tags: [protocols]
      summary: The shipped protocols, and the instructor's
      responses:
        "200":
          description: The list
          content:
            application/json:
              schema:
                type: array
                items:
                  title: ListedProtocol
                  type: object
                  properties:
                    id: { type: string }
                    name: { type: string }
                    about: { type: [string, "null"] }
                    seconds: { type: [number, "null"], description: "Without `wait` and `settle=steady`" }
                    longest_seconds: { type: [number, "null"], description: "Null if it has a `wait`" }
                    shipped: { type: boolean }
                    error: { type: [string, "null"], description: Why the file is refused }
                    error_line: { type: [integer, "null"], description: The line at fault }
                    warning: { type: [string, "null"], description: "A number that can be read in two ways, and how it is taken" }
        default: { $ref: "#/components/responses/problem" }

  /api/protocols/preview:
    post:
      tags: [protocols]
      operationId: preview
      summary: Works out a protocol without storing it. A refusal gives its `line`.
      requestBody: &steps
        required: true
        content:
          text/plain:
            schema: { type: string, x-most: { bytes: 65536 } }
            example: "prompt Watch the pulse.\nramp bpm=90 seconds=20"
      responses: &plan
        "200":
          description: The protocol, beat by beat
          content: { application/json: { schema: { $ref: "#/components/schemas/plan" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/protocols/decode:
    post:
      tags: [protocols]
      summary: Decodes a protocol file's bytes as text, whether or not it is a valid protocol
      requestBody: *steps
      responses:
        "200":
          description: The text
          content: { application/json: { schema: { type: object, properties: { text: { type: string } } } } }
        default: { $ref: "#/components/responses/problem" }

  /api/protocols/{id}:
    parameters: *id
    put:
      tags: [protocols]
      summary: Stores a protocol, in place of any with its id. A shipped one cannot be changed.
      security: *key
      requestBody: *steps
      responses: *plan
    get: { tags: [protocols], summary: One protocol, responses: *plan }
    delete: { tags: [protocols], summary: Deletes it, security: *key, responses: *done }

  /api/lab:
    get:
      tags: [models]
      operationId: lab
      summary: Curves of Windkessel models under the textbook inflow
      parameters:
        - name: model
          in: query
          schema: { type: array, items: { $ref: "#/components/schemas/model" }, default: [wk2] }
        - { name: curves, in: query, schema: { enum: [beat, decay, bode, linear], default: beat } }
        - { name: bpm, in: query, schema: { type: number, minimum: 1, maximum: 1000, default: 72 } }
        - { name: duty, in: query, schema: { type: number, minimum: 0.01, maximum: 1, default: 0.4 } }
        - { name: peak_flow, in: query, schema: { type: number, minimum: 0, maximum: 100000, default: 500 } }
        - { name: r, in: query, schema: { type: number, minimum: 0.0001, maximum: 10000, default: 1 } }
        - { name: c, in: query, schema: { type: number, minimum: 0.0001, maximum: 10000, default: 1 } }
        - { name: zc, in: query, schema: { type: number, minimum: 0, maximum: 1000, default: 0.05 } }
        - { name: l, in: query, schema: { type: number, minimum: 0, maximum: 1000, default: 0.005 } }
        - { name: floor, in: query, schema: { type: number, minimum: -100, maximum: 300, default: 0 } }
        - name: cycles
          in: query
          description: Beats to run from the pressure `p0`, in place of the settled beat
          schema: { type: integer, minimum: 1, maximum: 50 }
        - { name: p0, in: query, schema: { type: number, minimum: -100, maximum: 1000, default: 75 } }
      responses:
        "200":
          description: The curves that were not asked for are null
          content:
            application/json:
              schema:
                title: LabCurves
                type: object
                properties:
                  x: { type: array, items: { type: number }, description: "Seconds, or Hz for an impedance" }
                  models:
                    type: array
                    items:
                      type: object
                      properties:
                        beat: { $ref: "#/components/schemas/labBeat" }
                        pressure: &curve { type: [array, "null"], items: { type: number } }
                        outflow: *curve
                        modulus: *curve
                        phase_deg: *curve
                  inflow: *curve
                  decay_x: *curve
                  decay_mmhg: *curve
        default: { $ref: "#/components/responses/problem" }

  /api/lab/rig:
    get:
      tags: [models]
      summary: The lab's values that imitate the running rig
      responses:
        "200":
          description: The twin's elements, and the latest beat with its rhythm
          content: { application/json: { schema: { $ref: "#/components/schemas/labRig" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/lab/units:
    get:
      tags: [models]
      summary: The lab's quantities in SI and CGS
      responses:
        "200":
          description: For each, the factor from mmHg, mL and seconds, and the symbol
          content: { application/json: { schema: { $ref: "#/components/schemas/labUnits" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/analysis:
    parameters:
      - &flags
        name: flags
        in: query
        description: The command's flags in snake_case, except those that write a file; see analysis.md
        schema:
          type: object
          additionalProperties: { type: string }
          properties:
            floor: { type: number, minimum: -100, maximum: 300 }
            pressure_delay: { type: number, minimum: -2000, maximum: 2000 }
            zc_rule: { enum: [harmonics, slope] }
            flow_position: { enum: [inflow, outflow] }
            time_unit: { enum: [s, ms, us, min, ns] }
            pressure_unit: { enum: [mmHg, kPa, Pa, cmH2O, dyn/cm2, mbar, bar, MPa, psi, inH2O, mmH2O, mH2O, ftH2O, cmHg, inHg, atm, kgf/cm2] }
            flow_unit: { enum: [mL/s, mL/min, L/min, L/s, L/h, m3/s, m3/min, m3/h, mL/h, uL/s, uL/min, gal/min, gal/h, ft3/min, ft3/h] }
            modulus_unit: { enum: [mmHg.s/mL, mmHg.min/L, dyn.s/cm5, Pa.s/m3] }
            phase_unit: { enum: [deg, rad] }
      - &view
        name: view
        in: query
        description: >-
          `report` gives {`html`} instead, `beats` gives {`csv`} with the table of `--csv`, and `sections` gives the
          schema `sheet`, which may change
        schema: { enum: [report, beats, sections] }
    get:
      tags: [models, jobs]
      summary: Analyses a recording
      parameters: [{ name: recording, in: query, required: true, schema: { type: string } }]
      responses: &analysis
        "200":
          description: The JSON of `analyze`, whose fields formats.md lists
          content:
            application/json: { schema: { type: object } }
            application/x-ndjson: &jobLines { schema: { $ref: "#/components/schemas/jobLine" } }
        default: { $ref: "#/components/responses/problem" }
    post:
      tags: [models, jobs]
      operationId: analysis
      summary: Analyses one or two files, as the channels of one recording
      requestBody: &files
        description: Up to 60 files and 50 MB
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: array
                  x-most: { bytes: 50000000 }
                  items: { type: string, contentMediaType: application/octet-stream }
      responses: *analysis

  /api/analysis/compare:
    parameters:
      - name: group
        in: query
        required: true
        description: >-
          `LABEL=A,B`, where a member is a recording's id, or an uploaded file's number from 1. No two labels may be the
          same. A flag for reading that ends in such a number, as `pressure_unit.2` does, is for that file alone. A
          member may end in a range of seconds, as `2@10..40` and `2@40..` do, and may then be given more than once.
        schema: { type: array, items: { type: string }, x-most: { labels: 12 } }
      - *flags
      - *view
    get:
      tags: [models, jobs]
      operationId: compare
      summary: Compares groups of recordings
      responses: &comparison
        "200":
          description: The JSON of `compare`, whose fields formats.md lists
          content: { application/json: { schema: { type: object } }, application/x-ndjson: *jobLines }
        default: { $ref: "#/components/responses/problem" }
    post:
      tags: [models, jobs]
      summary: Compares groups of files and recordings
      requestBody: *files
      responses: *comparison

  /api/patient:
    post:
      tags: [models, jobs]
      operationId: patient
      summary: Runs an experiment on the virtual patient; see patient.md
      requestBody:
        required: true
        content:
          application/json:
            schema:
              title: Experiment
              type: object
              additionalProperties: false
              properties:
                seconds: { type: number, minimum: 10, maximum: 900, default: 300 }
                bleed: { type: number, minimum: 0, maximum: 1300, description: mL }
                fio2: { type: number, minimum: 0.05, maximum: 1, default: 0.21 }
                fico2: { type: number, minimum: 0, maximum: 0.15 }
                pace: { type: number, minimum: 30, maximum: 200, description: bpm }
                aortic_stiffness: { type: number, minimum: 0.25, maximum: 10, default: 1 }
                blockade: { type: boolean }
                chemoreflex: { type: boolean }
                set: { type: object, additionalProperties: { type: number }, description: Parameters by name }
            example: { bleed: 500 }
      responses:
        "200":
          description: The JSON of `patient --traces`
          content:
            application/json: { schema: { $ref: "#/components/schemas/patientReport" } }
            application/x-ndjson: *jobLines
        default: { $ref: "#/components/responses/problem" }

  /api/patient/parameters:
    get:
      tags: [models]
      summary: The virtual patient's parameters
      responses:
        "200":
          description: Each with its limits
          content:
            application/json:
              schema:
                title: PatientParameters
                type: object
                properties:
                  parameters:
                    type: array
                    items:
                      type: object
                      properties:
                        name: { type: string }
                        unit: { type: string }
                        default: { type: number }
                        min: { type: number }
                        max: { type: number }
        default: { $ref: "#/components/responses/problem" }

  /api/patient/study:
    get:
      tags: [models, jobs]
      summary: Runs the pressure-volume study; see patient.md
      responses:
        "200":
          description: The charts and tables of `study`
          content:
            application/json: { schema: { $ref: "#/components/schemas/sheet" } }
            application/x-ndjson: *jobLines
        default: { $ref: "#/components/responses/problem" }

  /api/cuff:
    get:
      tags: [models]
      operationId: cuff
      summary: Takes a blood pressure with the virtual cuff
      parameters:
        - { name: source, in: query, schema: { enum: [rig, test-wave], default: rig }, example: test-wave }
        - name: until
          in: query
          description: The `until` of an earlier answer, to put the cuff on the same beats of the rig
          schema: { type: number }
        - name: settings
          in: query
          description: The flags of `cuff --simulate` in snake_case; see cuff.md
          schema:
            type: object
            additionalProperties: { type: string }
            properties:
              stiffness: { type: number, minimum: 0.25, maximum: 4, default: 1 }
              noise: { type: number, minimum: 0, maximum: 5, default: 0 }
              hum: { type: number, minimum: 0, maximum: 20, default: 0 }
              movement_at: { type: number, minimum: 0, maximum: 54 }
              systolic_ratio: { type: number, minimum: 0.05, maximum: 0.95, default: 0.65 }
              diastolic_ratio: { type: number, minimum: 0.05, maximum: 0.95, default: 0.61 }
      responses:
        "200":
          description: The JSON of `cuff`, with `traces`
          content: { application/json: { schema: { $ref: "#/components/schemas/cuffReport" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/cuff/population:
    get:
      tags: [models, jobs]
      summary: Tries the cuff's estimators on 100 simulated people
      parameters: [{ name: movement, in: query, schema: { type: boolean, default: false } }]
      responses:
        "200":
          description: The JSON of `cuff --population`
          content:
            application/json: { schema: { $ref: "#/components/schemas/cuffStudy" } }
            application/x-ndjson: *jobLines
        default: { $ref: "#/components/responses/problem" }

  /api/practice:
    get:
      tags: [practice]
      summary: The lab exercise as the page shows it
      parameters: [{ $ref: "#/components/parameters/locale" }]
      responses:
        "200":
          description: All but `title`, `language`, `custom` and `refused` is the page's own layout, which may change
          content: { application/json: { schema: { $ref: "#/components/schemas/exercise" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/practice/text:
    get:
      tags: [practice]
      summary: The exercise's file
      parameters: [{ $ref: "#/components/parameters/locale" }]
      description: It needs the instructor's key while a marked class has not been released.
      responses:
        "200": { description: The file, content: { text/markdown: {} } }
        default: { $ref: "#/components/responses/problem" }
    put:
      tags: [practice]
      summary: Replaces it; see lessons.md
      security: *key
      requestBody: { required: true, content: { text/markdown: {} } }
      responses: *done
    delete: { tags: [practice], summary: Returns to the original, security: *key, responses: *done }

  /api/practice/capture:
    get:
      tags: [practice]
      summary: The rig's latest whole beats, as a student keeps them
      parameters: &covering
        - { name: seconds, in: query, schema: { type: number, minimum: 2, maximum: 20, default: 5 }, example: 2 }
      responses:
        "200":
          description: Time counts from the first onset. With too few beats, the refusal's code is `no-beats`.
          content: { application/json: { schema: { $ref: "#/components/schemas/capturedBeats" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/practice/steadiness:
    get:
      tags: [practice]
      summary: Whether a capture would be steady
      parameters: *covering
      responses:
        "200":
          description: Null if there are too few beats
          content: { application/json: { schema: { $ref: "#/components/schemas/steadiness" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/class:
    get:
      tags: [classes]
      summary: The class that is open
      responses:
        "200":
          description: Null if none is
          content:
            application/json:
              schema:
                title: OpenClass
                type: object
                properties: { open: { oneOf: [{ $ref: "#/components/schemas/classHeading" }, { type: "null" }] } }
        default: { $ref: "#/components/responses/problem" }

  /api/class/join:
    post:
      tags: [classes]
      summary: Joins the open class, which takes 200 students
      requestBody:
        required: true
        content:
          application/json:
            schema: &studentName { type: object, required: [name], properties: { name: { type: string, maxLength: 120 } } }
            example: { name: Group 3 }
      responses: &seat
        "200":
          description: The student's place in the class
          content: { application/json: { schema: { $ref: "#/components/schemas/seat" } } }
        "400": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }

  /api/class/work:
    post:
      tags: [classes]
      summary: Saves a student's changes, and gives their work
      description: >-
        The changes are on the disk before the answer is sent. The body has at most 1 MiB. A student's work has at most
        2 MiB, in 1000 answers and captures. A name that the class's text lacks is refused as `unknown-question`. A
        change to something that was written after the caller's revision is not taken, and is listed in `conflicts`.
        A caller that gives no revision overwrites.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [code]
              properties:
                code: { type: string }
                revision: { type: integer, description: That of the work which the caller has }
                step: { type: integer, minimum: 1, maximum: 10000 }
                changes:
                  type: object
                  required: []
                  properties:
                    answers:
                      type: object
                      description: By question. Null withdraws one. The gateway adds the ids of words that it knows.
                      additionalProperties:
                        type: [object, "null"]
                        required: [value]
                        properties:
                          value: { $ref: "#/components/schemas/keptAnswer/properties/value" }
                          rows: { type: object, additionalProperties: { type: string } }
                          options: { type: object, additionalProperties: { type: string } }
                    captures: { type: object, additionalProperties: { $ref: "#/components/schemas/capture" } }
                    opinion: { oneOf: [{ $ref: "#/components/schemas/opinion" }, { type: "null" }] }
                base_revisions:
                  type: object
                  description: By name, the revision on which a change was made, where that is not `revision`
                  additionalProperties: { type: integer }
                device:
                  type: string
                  maxLength: 64
                  description: A random id. A device never conflicts with itself. It needs `sequence`.
                sequence:
                  type: integer
                  minimum: 1
                  description: Grows with each change on the device, so that an overtaken request changes nothing
                draft:
                  type: [string, "null"]
                  description: The question that is still being typed, whose changes count as one attempt
                opinion_token:
                  type: [string, "null"]
                  maxLength: 64
                  description: A random secret, with which the caller can revise the opinion later
            example: { code: abcd-efgh }
      responses: *seat

  /api/class/practice:
    post:
      tags: [classes]
      summary: The exercise as a student's class has it
      parameters: [{ $ref: "#/components/parameters/locale" }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [code], properties: { code: { type: string } } }
            example: { code: abcd-efgh }
      responses:
        "200":
          description: A marked class has no right answers in it until it is released
          content: { application/json: { schema: { $ref: "#/components/schemas/exercise" } } }
        "400": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }

  /api/class/verdicts:
    post:
      tags: [classes]
      summary: Marks work without storing it
      parameters: [{ $ref: "#/components/parameters/locale" }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [work]
              properties:
                code: { type: string, description: Selects the class's copy of the exercise }
                work: { type: object, description: "`answers` and `captures`, as in the `changes` of /api/class/work" }
            example: { work: { answers: { pulse: { value: 56 } }, captures: {} } }
      responses:
        "200":
          description: While a marked class withholds its key, each verdict is `open` or `done`
          content: { application/json: { schema: { $ref: "#/components/schemas/verdicts" } } }
        "400": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }

  /api/classes:
    get:
      tags: [classes]
      summary: Every class, the newest first
      security: *key
      responses:
        "200":
          description: At most 50
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/classHeading" } } }
        default: { $ref: "#/components/responses/problem" }
    post:
      tags: [classes]
      summary: Opens a class; one can be open at a time
      security: *key
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name]
              properties: { name: { type: string, maxLength: 120 }, marked: { type: boolean } }
            example: { name: Monday, marked: false }
      responses:
        "200":
          description: The class
          content: { application/json: { schema: { $ref: "#/components/schemas/classHeading" } } }
        default: { $ref: "#/components/responses/problem" }

  /api/classes/{id}:
    parameters: [&classId { name: id, in: path, required: true, schema: { type: string } }]
    get:
      tags: [classes]
      summary: Its students, questions and opinions
      parameters: [{ $ref: "#/components/parameters/locale" }]
      security: *key
      responses:
        "200":
          description: The class as it stands
          content: { application/json: { schema: { $ref: "#/components/schemas/classOverview" } } }
        "404": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }
    patch:
      tags: [classes]
      summary: Closes it, releases its answers, or opens it again
      security: *key
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [state]
              properties: { state: &classState { type: string, enum: [open, closed, released] } }
            example: { state: closed }
      responses: &classChanged
        "204": { description: Done }
        "404": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }
    delete: { tags: [classes], summary: Erases it from the disk, security: *key, responses: *classChanged }

  /api/classes/{id}/text-change:
    parameters: [*classId]
    get:
      tags: [classes]
      summary: What changing the class's text to the gateway's would do to each mark
      security: *key
      responses:
        "200":
          description: Nothing is changed
          content: { application/json: { schema: { $ref: "#/components/schemas/textChange" } } }
        "404": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }
    post:
      tags: [classes]
      summary: Makes that change
      security: *key
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [confirmation], properties: { confirmation: { type: string } } }
            example: { confirmation: 3f2a9c0d1b7e4a55-90c1d2e3f4a5b6c7-open }
      responses: *classChanged

  /api/classes/{id}/marks.csv:
    parameters: [*classId]
    get:
      tags: [classes]
      summary: One row for each student, for Moodle's grade import
      parameters:
        - { $ref: "#/components/parameters/locale" }
        - { name: omit, in: query, description: Ids of students to leave out, schema: { type: array, items: { type: string } } }
      security: *key
      responses:
        "200": { description: The marks, content: { text/csv: {} } }
        "404": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }

  /api/classes/{id}/marks.xlsx:
    parameters: [*classId]
    get:
      tags: [classes]
      summary: The marks, the answers and the opinions
      parameters: [{ $ref: "#/components/parameters/locale" }]
      security: *key
      responses:
        "200":
          description: The workbook
          content: { application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {} }
        "404": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }

  /api/classes/{id}/students/{student}:
    parameters: [*classId, { name: student, in: path, required: true, schema: { type: string } }]
    get:
      tags: [classes]
      summary: A student's work, without their opinion
      parameters: [{ $ref: "#/components/parameters/locale" }]
      security: *key
      responses:
        "200":
          description: What their report is made from
          content: { application/json: { schema: { $ref: "#/components/schemas/studentReport" } } }
        "404": { $ref: "#/components/responses/problem" }
        default: { $ref: "#/components/responses/problem" }
    patch:
      tags: [classes]
      summary: Gives points for a free-text answer, from 0 to what it is worth; null takes them back
      security: *key
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [question, points]
              properties:
                question: { type: string }
                points: { type: [number, "null"] }
                revision:
                  type: integer
                  description: >-
                    That of the report which was read; by default, of the last one served. A newer answer is refused
                    as `answer-changed`.
            example: { question: loops, points: 0.5 }
      responses: *classChanged
    delete: { tags: [classes], summary: Erases a student and their work, security: *key, responses: *classChanged }

  /api/classes/{id}/students/{student}/name:
    parameters: [*classId, { name: student, in: path, required: true, schema: { type: string } }]
    put:
      tags: [classes]
      summary: Renames a student, who keeps their code and their work
      security: *key
      requestBody:
        required: true
        content: { application/json: { schema: *studentName, example: { name: ana@example.edu } } }
      responses: *classChanged

  /api/practice/shapes:
    post:
      tags: [practice]
      summary: Fits each model to the shape of one beat
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [bpm, pressure_mmhg]
              properties:
                bpm: { type: number }
                pressure_mmhg: { type: array, items: { type: number }, minItems: 20, maxItems: 200, description: From its foot }
            example:
              bpm: 60
              pressure_mmhg: [80, 84, 92, 102, 112, 119, 122, 121, 117, 113, 109, 105, 102, 99, 96, 93, 90, 87, 85, 82]
      responses:
        "200":
          description: The best curve of each model
          content:
            application/json:
              schema:
                type: object
                properties:
                  fits: { $ref: "#/components/schemas/shapeFits" }
        default: { $ref: "#/components/responses/problem" }

  /api/backup:
    get:
      tags: [system]
      summary: One zip of the recordings, calibrations, protocols, practice and classes; 409 during another or a restore
      security: [{ instructor: [] }]
      responses:
        "200": { description: "As docs/formats.md describes it, with no key or password", content: { application/zip: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/restore:
    post:
      tags: [system]
      summary: Adds a backup, or one recording's own file, to what the gateway has
      description: >-
        A refusal changes nothing. Its `code` is `calibration-differs` (409, with the `channels`), `backup-busy` (409),
        `backup-too-large` (413), `no-room` (507), or one such as `not-a-backup`, `backup-damaged` and `newer-backup` (400).
      security: [{ instructor: [] }]
      parameters:
        - name: calibration
          in: query
          description: What to do where the backup's calibration differs from the gateway's
          schema: { enum: [ask, keep, replace], default: ask }
      requestBody:
        required: true
        description: The file, of at most 64 GB. Its type is told from its bytes. It may also be the first part of a form.
        content: { application/octet-stream: {} }
      responses:
        "200":
          description: What was done
          content:
            application/json:
              schema:
                title: Restored
                type: object
                properties:
                  recordings: { $ref: "#/components/schemas/tally" }
                  calibrations: { $ref: "#/components/schemas/tally" }
                  protocols: { $ref: "#/components/schemas/tally" }
                  practice: { $ref: "#/components/schemas/tally" }
                  classes: { $ref: "#/components/schemas/tally" }
                  notes:
                    type: array
                    description: Whatever was not simply added, or there already
                    items:
                      type: object
                      properties:
                        code: { type: string }
                        level: { enum: [notice] }
                        message: { type: string }
                        values: { $ref: "asyncapi.yaml#/components/schemas/values" }
        default: { $ref: "#/components/responses/problem" }

  /api/problem-report:
    get:
      tags: [system]
      summary: The version, settings, recent log, health, `doctor`'s findings and each board's last 2 KiB
      security: [{ instructor: [] }]
      responses:
        "200": { description: With no secret and no student's work, content: { application/zip: {} } }
        default: { $ref: "#/components/responses/problem" }

  /api/settings:
    get:
      tags: [system]
      summary: The settings in force. They are changed only at the gateway's machine.
      security: [{ instructor: [] }]
      responses:
        "200":
          description: Every setting, and the file's sections for boards and channels
          content:
            application/json:
              schema:
                title: SettingsInForce
                type: object
                properties:
                  settings:
                    type: array
                    items:
                      type: object
                      properties:
                        key: { type: string }
                        value: { type: [string, "null"], description: "Empty if it is unset, and null for a secret" }
                        is_default: { type: boolean }
                        description: { type: string }
                  sections:
                    type: array
                    items:
                      type: object
                      properties:
                        heading: { type: string }
                        values: { type: object, additionalProperties: { type: string } }
        default: { $ref: "#/components/responses/problem" }

  /api/system:
    get:
      tags: [system]
      summary: The machine's clock, and whether power and clock can be changed
      security: [{ instructor: [] }]
      responses:
        "200":
          description: As it is at the moment of the answer
          content:
            application/json:
              schema:
                title: SystemState
                type: object
                properties:
                  installed: { type: boolean, description: Whether the three routes below are there }
                  utc: { type: string, format: date-time }
                  network_sets_clock: { type: [boolean, "null"] }
        default: { $ref: "#/components/responses/problem" }

  /api/system/clock:
    put:
      tags: [system]
      summary: Sets the Pi's clock; 409 if the network sets it. A running recording keeps its times and its date.
      security: [{ instructor: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [utc]
              properties:
                utc: { type: string, format: date-time, description: From 2025 to 2099 }
            example: { utc: "2030-01-31T09:00:00Z" }
      responses:
        "204": { description: Done }
        "404": { $ref: "#/components/responses/notInstalled" }
        default: { $ref: "#/components/responses/problem" }

  /api/system/shutdown:
    post:
      tags: [system]
      summary: Stops the pump, closes the recording, and shuts the Pi down
      security: [{ instructor: [] }]
      responses:
        "202": { description: It has begun }
        "404": { $ref: "#/components/responses/notInstalled" }
        default: { $ref: "#/components/responses/problem" }

  /api/system/restart:
    post:
      tags: [system]
      summary: Stops the pump, closes the recording, and restarts the Pi
      security: [{ instructor: [] }]
      responses:
        "202": { description: It has begun }
        "404": { $ref: "#/components/responses/notInstalled" }
        default: { $ref: "#/components/responses/problem" }

components:
  securitySchemes:
    instructor: { type: http, scheme: bearer, description: The instructor's key }
    instructorDigest:
      type: http
      scheme: digest
      description: >-
        RFC 7616 with SHA-256, which does not send the key. With the user name `instructor` it is accepted wherever the
        bearer token is. With any other, the viewers' password is.
    viewer: { type: http, scheme: bearer, description: The viewers' password }
    viewerBasic: { type: http, scheme: basic, description: "The viewers' password, with any user name" }
    viewerCookie: { type: apiKey, in: cookie, name: rig_viewer }

  parameters:
    locale:
      name: locale
      in: query
      description: >-
        A language tag, which chooses the language of messages, figures, reports, workbooks and the shipped practice. For
        a language with a decimal comma, such as `es`, a CSV has semicolons, decimal commas and a byte-order mark.
      schema: { type: string }
    id: { name: id, in: path, required: true, description: As it is listed, schema: { type: string } }

  responses:
    problem:
      description: RFC 9457 problem details, with the cause and the way out in `detail`
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/problem" }
    reply:
      description: The command was carried out
      content: { application/json: { schema: { $ref: "asyncapi.yaml#/channels/reply/messages/reply/payload" } } }
    notInstalled:
      description: "`not-installed`: this is not the installed service of a Raspberry Pi, and nothing was done"
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/problem" }

  schemas:
    tally:
      type: object
      properties:
        added: { type: integer, description: "Restored, or for a class, given what it lacked" }
        same: { type: integer, description: There already }

    model: { $ref: "asyncapi.yaml#/components/schemas/modelName" }

    problem:
      type: object
      additionalProperties: true
      required: [status, detail]
      properties:
        title: { type: string }
        status: { type: integer }
        detail: { type: string, description: "For people, in the requested language" }
        reference: { type: string, description: "With status 500: what to search for in the gateway's log" }
        code: { type: [string, "null"], description: "The kind of refusal, which stays when the wording changes" }
        values: { $ref: "asyncapi.yaml#/components/schemas/values" }
        field: { type: [string, "null"], description: The field at fault }
        line: { type: [integer, "null"], description: "The line at fault, in a text" }

    samples:
      type: object
      properties:
        t: { type: array, items: { type: number } }
        v: { type: array, items: { type: number } }

    envelope:
      type: object
      description: A null is a gap
      properties:
        t: { type: array, items: { type: number } }
        min: { type: array, items: { type: [number, "null"] } }
        max: { type: array, items: { type: [number, "null"] } }

    recording:
      type: object
      properties:
        id: { type: string }
        name: { type: string }
        state: { type: string, enum: [recording, complete, interrupted, unreadable] }
        started_utc: { type: [string, "null"], format: date-time }
        seconds: { type: [number, "null"] }
        interrupted: { type: boolean }
        problem: { type: [string, "null"], description: Why it is interrupted or unreadable }
        simulated: { type: [boolean, "null"] }
        replayed: { type: [boolean, "null"], description: Whether the gateway was replaying a file }
        flow_position: { type: [string, "null"], enum: [outflow, inflow, null] }
        notes: { type: [string, "null"] }
        bytes: { type: integer }

    spread:
      type: object
      description: Over a step's beats. Each is null without enough values.
      properties:
        mean: { type: [number, "null"] }
        sd: { type: [number, "null"], description: The sample's standard deviation }

    stepTable:
      type: object
      properties:
        id: { type: string }
        name: { type: string }
        notes: { type: [string, "null"] }
        simulated: { type: boolean }
        quantities:
          type: array
          items:
            title: StepQuantity
            type: object
            properties:
              key: { type: string, description: "Its field in a row, such as `mean_mmhg` or `channels.distal`" }
              label: { type: string }
              unit: { type: string }
              decimals: { type: integer }
        steps:
          type: array
          items:
            title: StepRow
            type: object
            properties:
              label: { type: string, description: "Its mark, or else its conditions" }
              from: { type: number, description: "Seconds from the recording's start, after the settling" }
              to: { type: number }
              bpm: { type: [number, "null"], description: As commanded }
              duty: { type: [number, "null"] }
              target_mmhg: { type: [number, "null"], description: The mean pressure that was held }
              beats: { type: integer }
              measured_bpm: { type: [number, "null"], description: The rate of the pulse in the pressure }
              settled:
                type: boolean
                description: >-
                  False if the mean pressure drifts or dips, with a wrong rate or skipped beats, or with too few beats to
                  tell
              flags: { type: array, items: { type: string, enum: [wrong-rate, skipped-beats, cut-short] } }
              after_wait: { type: [string, "null"], description: The text of the protocol's latest `wait` before it }
              systolic_mmhg: &spread { $ref: "#/components/schemas/spread" }
              diastolic_mmhg: *spread
              mean_mmhg: *spread
              pulse_mmhg: *spread
              flow_l_min: *spread
              stroke_ml: *spread
              r: *spread
              c: *spread
              channels: { type: object, additionalProperties: *spread, description: Each further channel's mean over a beat }
        against: &against { type: string, enum: [step, bpm, duty, target], description: The first figure's x axis }
        lines: &lines
          type: array
          description: The first figure's lines
          items:
            type: object
            properties:
              label: { type: string }
              steps: { type: array, items: { type: integer }, description: "Places in `steps`, from 0" }
              x: { type: array, items: { type: number } }
        figures:
          type: array
          description: One for each list that is swept, and one for the rows of no sweep
          items: { title: StepFigure, type: object, properties: { against: *against, lines: *lines } }

    plan:
      type: object
      properties:
        id: { type: string }
        name: { type: string }
        about: { type: [string, "null"] }
        seconds: { type: [number, "null"], description: "Without `wait` and `settle=steady`, as are the lists" }
        longest_seconds: { type: [number, "null"], description: "Null if it has a `wait`" }
        shipped: { type: boolean }
        error: { type: [string, "null"], description: Why the file is refused; then the lists are null }
        error_line: { type: [integer, "null"], description: The line at fault }
        warning: { type: [string, "null"], description: "A number that can be read in two ways, and how it is taken" }
        text: { type: string }
        periods: *curve
        duties: *curve
        pauses:
          type: [array, "null"]
          items:
            type: object
            properties:
              beat: { type: integer, description: "The beat, counted from 0, that it comes before" }
              seconds: { type: number }
        cues:
          type: [array, "null"]
          items:
            title: Cue
            type: object
            properties:
              beat: { type: integer, description: "The beat, counted from 0, at whose start it happens" }
              seconds: { type: number }
              line: { type: integer }
              kind: { type: string, enum: [step, prompt, mark, record, record-stop] }
              text: { type: string }

    steadiness:
      type: object
      properties:
        steady: { type: [boolean, "null"] }

    labBeat:
      type: object
      description: The JSON of `simulate`
      additionalProperties: true
      properties:
        model: { $ref: "#/components/schemas/model" }
        simulated: { type: boolean }
        systolic_mmhg: { type: number }
        diastolic_mmhg: { type: number }
        mean_mmhg: { type: number }
        pulse_mmhg: { type: number }
        tau_s: { type: number }
        impedance:
          type: object
          properties: { frequency_hz: { type: number }, modulus: { type: number }, phase_deg: { type: number } }

    labRig:
      type: object
      properties:
        settled: { type: boolean, description: False until the pressure has been steady for 8 s }
        model: { $ref: "#/components/schemas/model" }
        values:
          type: object
          description: Under their names in /api/lab
          properties:
            bpm: { type: number }
            duty: { type: number }
            peak_flow: { type: number }
            r: { type: number }
            c: { type: number }
            zc: { type: [number, "null"] }
            l: { type: [number, "null"] }
            floor: { type: number }
        pressure_mmhg: { type: array, items: { type: number }, description: "The beat in 64 even steps, from its foot" }
        simulated: { type: boolean }

    labUnits:
      type: object
      properties:
        pressure: &systems
          type: object
          properties:
            si: &unit { type: object, properties: { factor: { type: number }, symbol: { type: string } } }
            cgs: *unit
        volume: *systems
        flow: *systems
        resistance: *systems
        compliance: *systems
        inertance: *systems

    vitals:
      type: object
      additionalProperties: true
      properties:
        from_s: { type: number }
        to_s: { type: number }
        systolic_mmhg: { type: [number, "null"] }
        diastolic_mmhg: { type: [number, "null"] }
        mean_mmhg: { type: [number, "null"] }
        bpm: { type: [number, "null"] }
        cardiac_output_l_min: { type: [number, "null"] }
        stroke_ml: { type: [number, "null"] }
        end_diastolic_ml: { type: [number, "null"] }
        end_systolic_ml: { type: [number, "null"] }
        left_atrium_mmhg: { type: [number, "null"] }
        right_atrium_mmhg: { type: [number, "null"] }
        pulmonary_systolic_mmhg: { type: [number, "null"] }
        pulmonary_diastolic_mmhg: { type: [number, "null"] }
        breaths_per_min: { type: [number, "null"] }
        tidal_volume_l: { type: [number, "null"] }
        pao2_mmhg: { type: [number, "null"] }
        paco2_mmhg: { type: [number, "null"] }
        sao2: { type: [number, "null"] }
        o2_uptake_ml_min: { type: [number, "null"] }
        co2_output_ml_min: { type: [number, "null"] }

    waveforms:
      type: object
      properties:
        beat:
          type: object
          properties:
            t: &numbers { type: array, items: { type: number } }
            aorta_mmhg: *numbers
            left_ventricle_mmhg: *numbers
            left_atrium_mmhg: *numbers
            left_ventricle_ml: *numbers
        breathing: { type: object, properties: { t: *numbers, lung_volume_l: *numbers } }

    patientReport:
      allOf:
        - { $ref: "#/components/schemas/vitals" }
        - type: object
          additionalProperties: true
          properties:
            simulated: { type: boolean }
            before: { oneOf: [{ $ref: "#/components/schemas/vitals" }, { type: "null" }] }
            warnings: &strings { type: array, items: { type: string } }
            traces:
              type: object
              properties:
                trend:
                  type: object
                  properties:
                    t: *numbers
                    systolic_mmhg: *numbers
                    diastolic_mmhg: *numbers
                    mean_mmhg: *numbers
                    bpm: *numbers
                    pao2_mmhg: *numbers
                    paco2_mmhg: *numbers
                before: { oneOf: [{ $ref: "#/components/schemas/waveforms" }, { type: "null" }] }
                after: { $ref: "#/components/schemas/waveforms" }

    pressures:
      type: object
      properties:
        systolic_mmhg: { type: [number, "null"] }
        diastolic_mmhg: { type: [number, "null"] }
        mean_mmhg: { type: [number, "null"] }

    cuffCurve:
      type: object
      properties: { x: *numbers, "y": &withGaps { type: array, items: { type: [number, "null"] } } }

    cuffReport:
      type: object
      description: Its own pressures are the recommended ones. For the source `rig` it also has `until`.
      additionalProperties: true
      required:
        [systolic_mmhg, diastolic_mmhg, mean_mmhg, simulated, source, bpm, methods, blend, left_out, truth, refusal,
         warnings, traces]
      properties:
        systolic_mmhg: { type: [number, "null"] }
        diastolic_mmhg: { type: [number, "null"] }
        mean_mmhg: { type: [number, "null"] }
        simulated: { type: boolean }
        source: { type: string, enum: [rig, test-wave] }
        until: { type: number }
        bpm: { type: [number, "null"] }
        truth: &pressures { $ref: "#/components/schemas/pressures" }
        methods: &methods { type: object, properties: { ratio: *pressures, slope: *pressures, model: *pressures } }
        blend: *pressures
        left_out:
          type: object
          description: Which of each method's pressures (systolic, diastolic, mean) are no part of the blend
          properties: { ratio: *strings, slope: *strings, model: *strings }
        refusal: { type: [object, "null"], additionalProperties: true, properties: { message: { type: string } } }
        warnings: *strings
        traces:
          type: object
          properties:
            cuff: &cuffCurve { $ref: "#/components/schemas/cuffCurve" }
            arterial: *cuffCurve
            oscillation: *cuffCurve
            envelope: *cuffCurve
            arteries:
              type: array
              description: Volume in mL against transmural pressure in mmHg
              items:
                type: object
                properties: { name: { type: string }, in_use: { type: boolean }, x: *numbers, "y": *numbers }
            pulses:
              type: array
              items:
                title: Pulse
                type: object
                properties:
                  t: { type: number }
                  cuff_mmhg: { type: number }
                  height_mmhg: { type: number }
                  disturbed: { type: boolean }

    cuffStudy:
      type: object
      additionalProperties: true
      properties:
        movement: { type: boolean }
        recommended: &accuracy
          type: object
          properties:
            readings: { type: integer }
            systolic: &agreement
              type: object
              properties:
                mean_error_mmhg: { type: number }
                sd_mmhg: { type: number }
                mean_absolute_error_mmhg: { type: number }
            diastolic: *agreement
        methods: { type: object, properties: { ratio: *accuracy, slope: *accuracy, model: *accuracy } }
        subjects:
          type: array
          items:
            type: object
            additionalProperties: true
            properties: { truth: *pressures, recommended: *pressures, methods: *methods }

    sheet:
      type: object
      description: Results as they are laid out for reading. The terminal and the report show the same sheet.
      additionalProperties: true
      properties:
        title: { type: string }
        subtitle: { type: string }
        simulated: { type: boolean }
        settings: { type: string, description: A sentence that states the settings which made the results }
        readouts:
          type: array
          items:
            type: object
            properties:
              label: { type: string }
              value: { type: string }
              unit: { type: string }
              note: { type: [string, "null"] }
              color: &ink { type: string, enum: [pressure, flow, model, volume, text, muted, a, b, c, d] }
        sections:
          type: array
          items:
            type: object
            properties:
              title: { type: string }
              text: { type: string }
              charts: { type: array, items: { $ref: "#/components/schemas/sheetChart" } }
              tables: { type: array, items: { $ref: "#/components/schemas/grid" } }
        warnings: *strings
        left_out:
          type: array
          items: { type: object, properties: { what: { type: string }, reason: { type: string } } }
        notes: *strings
        segments:
          type: array
          description: The steady segments, in seconds, of a recording whose state changes
          items:
            type: object
            properties: { from: { type: number }, to: { type: number }, is_analyzed: { type: boolean } }
        has_beats: { type: boolean }
        has_rcr: { type: boolean }
        snapshot:
          type: [object, "null"]
          description: "Of a recording that has not ended: the downloads, made from the same samples"
          additionalProperties: true
          properties: { html: { type: string }, csv: { type: string }, document: {} }

    sheetAxis:
      type: object
      properties:
        label: { type: string }
        unit: { type: string }
        log: { type: boolean }
        include: *numbers
        names: { type: [array, "null"], items: { type: string }, description: "Names for the places 0, 1, 2 and so on" }

    sheetChart:
      type: object
      properties:
        title: { type: string }
        x: &axis { $ref: "#/components/schemas/sheetAxis" }
        "y": *axis
        loop: { type: boolean }
        timeline: { type: boolean, description: Whether x is the recording's own time }
        traces:
          type: array
          items:
            type: object
            properties:
              label: { type: string }
              x: *numbers
              "y": *withGaps
              color: *ink
              style: { type: string, enum: [solid, dashed, dotted, dash-dot, points] }

    grid:
      type: object
      properties:
        title: { type: string }
        columns: { type: array, items: *axis }
        rows: { type: array, items: *strings }
        notes: *strings
        folded: { type: boolean }

    shapeFits:
      type: array
      items:
        type: object
        required: [model, rms_mmhg, pressure_mmhg]
        properties:
          model: { $ref: "#/components/schemas/model" }
          rms_mmhg: { type: number }
          pressure_mmhg: *numbers

    beatCurve: { type: object, required: [t, v], properties: { t: *numbers, v: *withGaps } }

    practiceBeats:
      type: object
      description: Some beats of a model or of the rig, with time from the first one's onset
      properties:
        label: { type: string }
        pressure: &beatCurve { $ref: "#/components/schemas/beatCurve" }
        flow: *beatCurve
        quantities: &quantities { type: object, additionalProperties: { type: [number, "null"] } }

    capturedBeats:
      type: object
      properties:
        rig: { type: string }
        simulated: { type: boolean }
        steady: { type: boolean, description: Whether any one beat can be read for all of them }
        pressure: *beatCurve
        flow: *beatCurve
        quantities: *quantities
        mean_beat: *samples
        fits: { $ref: "#/components/schemas/shapeFits" }

    exercise:
      type: object
      properties:
        title: { type: string }
        language: { type: string }
        custom: { type: boolean, description: Whether it is the instructor's own text }
        refused: { type: [string, "null"], description: Why the instructor's is not in use }
        withheld: { type: boolean, description: Whether a marked class keeps the right answers out of it }
        words: { type: object, additionalProperties: { type: string } }
        models: { type: object, additionalProperties: { $ref: "#/components/schemas/practiceBeats" } }
        introduction: &blocks { type: array, items: { $ref: "#/components/schemas/block" } }
        parts:
          type: array
          items:
            type: object
            properties:
              title: { type: string }
              steps:
                type: array
                items:
                  title: Step
                  type: object
                  properties: { title: { type: string }, view: { type: [string, "null"] }, blocks: *blocks }

    block:
      oneOf:
        - properties:
            kind: { const: text }
            "on": &on { type: [string, "null"], enum: [rig, demo, null] }
            text: { type: string }
        - properties: { kind: { const: note }, "on": *on, text: { type: string } }
        - properties: { kind: { const: list }, "on": *on, numbered: { type: boolean }, items: *strings }
        - properties:
            kind: { const: capture }
            "on": *on
            id: { type: string }
            label: { type: string }
            seconds: { type: number }
            unlike: { type: [string, "null"] }
        - properties:
            kind: { const: diagram }
            "on": *on
            parts:
              type: array
              items:
                title: DiagramPart
                type: object
                properties: { id: { type: string }, name: { type: string }, purpose: { type: string } }
        - properties:
            kind: { const: figure }
            "on": *on
            title: { type: string }
            of: *strings
            show: { type: string, enum: [pressure, flow] }
            marks: *numbers
        - { $ref: "#/components/schemas/question" }

    question:
      allOf:
        - additionalProperties: true
          properties:
            "on": *on
            id: { type: string }
            ask: { type: string }
            hint: { type: [string, "null"] }
            why: { type: [string, "null"] }
            points: { type: number }
        - oneOf:
            - { additionalProperties: true, properties: { kind: { const: write } } }
            - { additionalProperties: true, properties: { kind: { const: tick }, items: *strings } }
            - additionalProperties: true
              properties: { kind: { const: choose }, options: *strings, right: *strings }
            - { additionalProperties: true, properties: { kind: { const: best-model }, of: { type: string } } }
            - additionalProperties: true
              properties:
                kind: { const: match }
                rows:
                  type: array
                  items: { type: object, properties: { left: { type: string }, right: { type: string } } }
                options: *strings
                option_ids: *strings
            - additionalProperties: true
              properties:
                kind: { const: number }
                unit: { type: [string, "null"] }
                value: { type: [number, "null"] }
                of: { type: [string, "null"] }
                quantity: { type: [string, "null"] }
                within: { type: number }
                percent: { type: boolean }

    classHeading:
      type: object
      properties: { id: { type: string }, name: { type: string }, marked: { type: boolean }, state: *classState }

    keptAnswer:
      type: object
      description: An answer in the words that the student saw, with the ids of those words
      properties:
        value:
          oneOf:
            - { type: number }
            - { type: string, maxLength: 4000 }
            - { type: object, additionalProperties: { type: [string, boolean] } }
        rows: &idsByWording { type: object, additionalProperties: { type: string } }
        options: *idsByWording

    capture:
      type: object
      required: [label, taken_utc, rig, simulated, steady, pressure, flow, quantities, mean_beat, fits]
      properties:
        label: { type: string }
        taken_utc: { type: string }
        rig: { type: string }
        simulated: { type: boolean }
        steady: { type: boolean }
        pressure: *beatCurve
        flow: *beatCurve
        quantities: *quantities
        mean_beat: *beatCurve
        fits: { $ref: "#/components/schemas/shapeFits" }

    opinion:
      type: object
      properties:
        learned: &rating { type: [integer, "null"], minimum: 1, maximum: 5 }
        clear: *rating
        recommended: *rating
        comment: { type: string, maxLength: 4000 }

    work:
      type: object
      properties:
        answers:
          type: object
          description: By question
          additionalProperties: { oneOf: [{ $ref: "#/components/schemas/keptAnswer" }, { type: "null" }] }
        captures: { type: object, additionalProperties: { $ref: "#/components/schemas/capture" } }
        opinion:
          description: Always null from the gateway, which does not know whose an opinion is
          oneOf: [{ $ref: "#/components/schemas/opinion" }, { type: "null" }]

    score:
      type: object
      properties:
        points: { type: number }
        out_of: { type: number }
        to_mark: { type: integer, description: Free-text answers that have no points yet }

    seat:
      type: object
      properties:
        class: { $ref: "#/components/schemas/classHeading" }
        name: { type: string }
        code: { type: string }
        revision: { type: integer }
        saved: { type: boolean, description: "False if the class is not open, and so took no change" }
        work:
          description: Null if the caller's revision was the latest
          oneOf: [{ $ref: "#/components/schemas/work" }, { type: "null" }]
        score:
          description: Null until the class is released
          oneOf: [{ $ref: "#/components/schemas/score" }, { type: "null" }]
        text_id: { type: string, description: Changes when the class's text does }
        conflicts:
          type: array
          items: { type: string }
          description: The names whose changes were not taken, because another device had changed them
        open_class:
          description: The class that is open, if it is not this one
          oneOf: [{ $ref: "#/components/schemas/classHeading" }, { type: "null" }]

    textChange:
      type: object
      properties:
        title: { type: string, description: That of the gateway's text }
        confirmation: { type: string, description: Valid while both texts and the class's state stay the same }
        students:
          type: array
          items:
            type: object
            properties:
              id: { type: string }
              name: { type: string }
              before: { $ref: "#/components/schemas/score" }
              after: { $ref: "#/components/schemas/score" }
              affected_answers: { type: integer, description: Those that the new text cannot take in full }

    classOverview:
      type: object
      properties:
        class: { $ref: "#/components/schemas/classHeading" }
        text_differs: { type: boolean, description: Whether the gateway's text is another than the class's }
        students:
          type: array
          items:
            type: object
            properties:
              id: { type: string }
              name: { type: string }
              step: { type: [integer, "null"] }
              score: { $ref: "#/components/schemas/score" }
        questions:
          type: array
          description: The checked ones, with the most wrong answers first
          items:
            type: object
            properties:
              id: { type: string }
              ask: { type: string }
              right: { type: integer }
              wrong: { type: integer }
              attempts: { type: integer }
        ratings:
          type: array
          items:
            type: object
            properties:
              statement: { type: string, enum: [learned, clear, recommended] }
              count: { type: integer }
              mean: { type: [number, "null"] }
        comments: *strings

    verdicts:
      type: object
      properties:
        questions:
          type: object
          additionalProperties:
            type: object
            properties:
              verdict: { type: string, enum: [open, done, unchecked, right, wrong] }
              right_rows: { type: [integer, "null"], description: The correct rows of a match that is wrong }

    studentReport:
      type: object
      properties:
        name: { type: string }
        code: { type: string }
        revision: { type: integer }
        exercise: { $ref: "#/components/schemas/exercise" }
        work: { $ref: "#/components/schemas/work" }
        score: { $ref: "#/components/schemas/score" }
        marks:
          type: object
          additionalProperties:
            type: object
            properties:
              verdict: { type: string, enum: [open, done, unchecked, right, wrong] }
              points: { type: [number, "null"], description: Null for free text that has none yet }
              attempts: { type: integer }

    jobLine:
      type: object
      required: []
      description: One line, with `progress`, `result` or `error`
      properties:
        progress: { type: [number, "null"], description: From 0 to 1; null while the job waits its turn }
        place: { type: [integer, "null"], description: "Beside `progress`: its place among the jobs that wait, from 1" }
        result: { type: object }
        error: { type: string }
        code: { type: [string, "null"], description: "Beside `error`, if the input was refused: why, in kebab-case" }
        values: { $ref: "asyncapi.yaml#/components/schemas/values" }
        field: { type: [string, "null"], description: The name of the value at fault }
