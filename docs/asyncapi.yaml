asyncapi: 3.0.0
id: urn:rig-gateway
defaultContentType: application/json

info:
  title: RigGateway over MQTT
  version: "1"
  license: { name: MIT }
  description: |
    Every topic and command of a gateway, which is its own broker (MQTT 3.1.1 and 5). The version is `schema` in `info`.

    Units are mmHg, mL and seconds unless a name says otherwise. A published message always has every field, and an
    unknown value is `null`. Later versions may add fields; they never remove one. Everything is delivered at QoS 0.

    A command is a JSON object of at most 4096 bytes, and an empty payload means `{}`. A field sent as `null` counts as
    left out, and a number may come as a string. Each command is answered on `reply`, and a refused one changes nothing. Any but `stop` that is flagged as
    retained, or sent as a will, is never carried out. No client may publish to any other topic.

servers:
  tcp:
    host: localhost:1883
    protocol: mqtt
    description: Anyone may watch, unless `viewer_password` is set. Then give it with any user name but `instructor`.
  tls:
    host: localhost:8883
    protocol: secure-mqtt
    description: The same broker, when the gateway listens on the network. `/ca.crt` verifies its certificate.
  websocket:
    host: localhost:8080
    pathname: /mqtt
    protocol: ws
    description: The same broker, on the page's port.

operations:
  status: { action: send, channel: { $ref: "#/channels/status" }, bindings: &retained { mqtt: { retain: true } } }
  info: { action: send, channel: { $ref: "#/channels/info" }, bindings: *retained }
  pacing: { action: send, channel: { $ref: "#/channels/pacing" }, bindings: *retained }
  sensors: { action: send, channel: { $ref: "#/channels/sensors" }, bindings: *retained }
  samples: { action: send, channel: { $ref: "#/channels/samples" } }
  valve: { action: send, channel: { $ref: "#/channels/valve" } }
  trigger: { action: send, channel: { $ref: "#/channels/trigger" } }
  beat: { action: send, channel: { $ref: "#/channels/beat" } }
  twin: { action: send, channel: { $ref: "#/channels/twin" }, bindings: *retained }
  calibration: { action: send, channel: { $ref: "#/channels/calibration" }, bindings: *retained }
  channel-calibration: { action: send, channel: { $ref: "#/channels/channel-calibration" }, bindings: *retained }
  recording: { action: send, channel: { $ref: "#/channels/recording" }, bindings: *retained }
  stored: { action: send, channel: { $ref: "#/channels/stored" }, bindings: *retained }
  protocol: { action: send, channel: { $ref: "#/channels/protocol" }, bindings: *retained }
  reflex: { action: send, channel: { $ref: "#/channels/reflex" }, bindings: *retained }
  demo: { action: send, channel: { $ref: "#/channels/demo" }, bindings: *retained }
  health: { action: send, channel: { $ref: "#/channels/health" }, bindings: *retained }
  summary: { action: send, channel: { $ref: "#/channels/summary" }, bindings: *retained }
  uplink: { action: send, channel: { $ref: "#/channels/uplink" }, bindings: *retained }
  reply: { action: send, channel: { $ref: "#/channels/reply" } }
  cmd-pace:
    action: receive
    channel: { $ref: "#/channels/cmd-pace" }
    reply: &reply { channel: { $ref: "#/channels/reply" } }
    security: &instructor [{ $ref: "#/components/securitySchemes/instructor" }]
  cmd-start:
    action: receive
    channel: { $ref: "#/channels/cmd-start" }
    reply: *reply
    security: *instructor
  cmd-trigger:
    action: receive
    channel: { $ref: "#/channels/cmd-trigger" }
    reply: *reply
    security: *instructor
  cmd-twin:
    action: receive
    channel: { $ref: "#/channels/cmd-twin" }
    reply: *reply
    security: *instructor
  cmd-record:
    action: receive
    channel: { $ref: "#/channels/cmd-record" }
    reply: *reply
    security: *instructor
  cmd-mark:
    action: receive
    channel: { $ref: "#/channels/cmd-mark" }
    reply: *reply
    security: *instructor
  cmd-record-stop:
    action: receive
    channel: { $ref: "#/channels/cmd-record-stop" }
    reply: *reply
    security: *instructor
  cmd-reflex:
    action: receive
    channel: { $ref: "#/channels/cmd-reflex" }
    reply: *reply
    security: *instructor
  cmd-continue:
    action: receive
    channel: { $ref: "#/channels/cmd-continue" }
    reply: *reply
    security: *instructor
  cmd-protocol:
    action: receive
    channel: { $ref: "#/channels/cmd-protocol" }
    reply: *reply
    security: *instructor
  cmd-demo:
    action: receive
    channel: { $ref: "#/channels/cmd-demo" }
    reply: *reply
  cmd-stop:
    action: receive
    channel: { $ref: "#/channels/cmd-stop" }
    reply: *reply
    security: *instructor
  cmd-reset:
    action: receive
    channel: { $ref: "#/channels/cmd-reset" }
    reply: *reply
    security: *instructor
  cmd-calibrate:
    action: receive
    channel: { $ref: "#/channels/cmd-calibrate" }
    reply: *reply
    security: *instructor

channels:
  status:
    address: rig/{id}/status
    description: Plain text. It is also the uplink's will.
    parameters: &rig { id: { $ref: "#/components/parameters/id" } }
    messages:
      status:
        contentType: text/plain
        payload: { type: string, enum: [online, offline] }

  info:
    address: rig/{id}/info
    description: The gateway's identity and its safety limits.
    parameters: *rig
    messages:
      info:
        payload:
          type: object
          properties:
            schema: { type: integer, const: 1 }
            id: { type: string }
            version: { type: string }
            source: { type: string, enum: [rig, demo, replay] }
            started_utc: { type: string, format: date-time }
            flow_position: { type: string, enum: [outflow, inflow] }
            can_pace: { type: boolean, description: False when there is no valve }
            anyone_may_stop: { type: boolean }
            anyone_may_turn_knobs: { type: boolean }
            urls:
              type: array
              items: { type: string }
              description: "The page's addresses, the best for other devices first"
            channels:
              type: array
              description: The measured signals, `pressure` first. A rig without a flow meter lists no `flow`.
              items: { $ref: "#/components/schemas/channel" }
            presets:
              type: array
              description: The rhythms that `pace` knows by name
              items:
                type: object
                properties:
                  preset: { type: string, enum: [rest, fast, long-systole] }
                  bpm: { type: number }
                  duty: { type: number }
            limits:
              type: object
              properties:
                min_bpm: { type: number }
                max_bpm: { type: number }
                min_duty: { type: number }
                max_duty: { type: number }
                min_systole_ms: { type: number }
                max_systole_ms: { type: number }
                min_diastole_ms: { type: number }
                max_high_ms: { type: number }
                max_hang_ms: { type: number }
                max_pressure_mmhg: { type: number }
                over_pressure_ms: { type: number }
                pressure_lost_ms: { type: number }
                no_pulse_seconds: { type: number }
                unattended_seconds: { type: number }
            simulated: { $ref: "#/components/schemas/simulated" }

  pacing:
    address: rig/{id}/pacing
    description: The pump's state.
    parameters: *rig
    messages:
      pacing:
        payload: { $ref: "#/components/schemas/pacing" }

  sensors:
    address: rig/{id}/sensors/{channel}
    description: The state of a channel's sensor and of its board.
    parameters:
      id: { $ref: "#/components/parameters/id" }
      channel: { description: "A name in `info.channels`, or `flow`", examples: [pressure, flow, distal] }
    messages:
      sensors:
        payload:
          title: Sensor
          type: object
          properties:
            state: { type: string, enum: [ok, missing, silent, wrong-device, no-signal, too-slow] }
            rate_hz: { type: [number, "null"] }
            rejected: { type: integer, description: Packets or lines that could not be read }
            detail: { type: [string, "null"], description: It ends with what to check }
            detail_ref: { $ref: "#/components/schemas/messageRef" }
            port: { type: [string, "null"] }
            board_status:
              type: [array, "null"]
              items: { type: integer }
              description: The board's last status codes, if it sends any
            baud: { type: [integer, "null"], description: The baud rate at which the board is understood }
            simulated: { $ref: "#/components/schemas/simulated" }

  samples:
    address: rig/{id}/samples/{signal}
    description: >-
      Evenly spaced samples; a gap is a jump in `t`. The channels are measured. The twin derives `model`, its own
      pressure; `inflow`, the pump's; and `volume`, the chamber's change of volume.
    parameters:
      id: { $ref: "#/components/parameters/id" }
      signal:
        description: "A name in `info.channels`, or `model`, `inflow` or `volume`"
        examples: [pressure, flow, distal, model, inflow, volume]
    messages:
      samples:
        payload:
          title: SampleBatch
          type: object
          properties:
            seq: { type: integer, description: "Counts this topic's messages to one subscriber, so a jump shows a loss" }
            unit: { type: string, description: "mmHg, mL/s or mL, or the unit of a channel of another quantity" }
            t: { type: array, items: { $ref: "#/components/schemas/time" } }
            v: { type: array, items: { type: number } }
            derived: { type: boolean }
            epoch_s: { $ref: "#/components/schemas/epoch" }
            simulated: { $ref: "#/components/schemas/simulated" }

  valve:
    address: rig/{id}/valve
    description: An edge of the valve.
    parameters: *rig
    messages:
      valve:
        payload:
          title: Edge
          type: object
          properties:
            t: { $ref: "#/components/schemas/time" }
            phase: { type: string, enum: [systole, diastole] }
            late_us: { type: integer, description: From the deadline to the return of the write }
            wake_us:
              type: [integer, "null"]
              description: The part of `late_us` before the write began. Null for an edge with no deadline, and in a replay.
            simulated: { $ref: "#/components/schemas/simulated" }

  trigger:
    address: rig/{id}/trigger
    description: A pulse of the trigger. `t` is its rise.
    parameters: *rig
    messages:
      trigger:
        payload:
          title: TriggerPulse
          type: object
          properties:
            t: { $ref: "#/components/schemas/time" }
            phase: { type: number, description: As commanded }
            width_ms: { type: number, description: As commanded }
            late_us: { type: integer }
            simulated: { $ref: "#/components/schemas/simulated" }

  beat:
    address: rig/{id}/beat
    description: A beat, once it is over. `t` is its onset, at the foot of the pressure wave.
    parameters: *rig
    messages:
      beat:
        payload: { $ref: "#/components/schemas/beat" }

  twin:
    address: rig/{id}/twin
    description: The Windkessel model that runs beside the rig.
    parameters: *rig
    messages:
      twin:
        payload:
          type: object
          properties:
            model: { $ref: "#/components/schemas/modelName" }
            mode: { type: string, enum: [fitted, manual] }
            r: { type: [number, "null"], description: "The peripheral resistor alone, in mmHg·s/mL" }
            c: { type: [number, "null"], description: mL/mmHg }
            zc: { type: [number, "null"], description: mmHg·s/mL }
            l: { type: [number, "null"], description: mmHg·s²/mL }
            floor_mmhg: { type: [number, "null"] }
            resting_floor_mmhg: { type: [number, "null"], description: The floor as the rig's last rest showed it }
            rms_mmhg: { type: [number, "null"], description: The residual against the measured pressure }
            c_uncertainty: { type: [number, "null"] }
            timing: { type: [string, "null"], enum: [valve, beats, probe, null], description: What times its inflow }
            reason: { type: [string, "null"], description: Why a value that the model has is null or in doubt }
            reason_ref: { $ref: "#/components/schemas/messageRef" }
            findings:
              type: [array, "null"]
              description: The judge's part of the reason, for programs. Null if it has no objection.
              items:
                type: object
                properties:
                  code: { type: string, description: "Such as estimated-floor or kept-compliance" }
                  values: { type: object, additionalProperties: { type: number } }
            simulated: { $ref: "#/components/schemas/simulated" }

  calibration:
    address: rig/{id}/calibration
    description: Pressure is `gain` times the board's reading, plus `offset_mmhg`.
    parameters: *rig
    messages:
      calibration:
        payload:
          type: object
          properties:
            offset_mmhg: { type: number }
            gain: { type: number }
            method: { type: string, enum: [none, zero, two-point] }
            date_utc: { type: [string, "null"], format: date-time }
            first_point_mmhg: { type: [number, "null"], description: Set while a second point is awaited }
            channel: { type: string }
            simulated: { $ref: "#/components/schemas/simulated" }

  channel-calibration:
    address: rig/{id}/calibration/{channel}
    description: The same for each further pressure.
    parameters:
      id: { $ref: "#/components/parameters/id" }
      channel: { description: A further pressure in `info.channels`, examples: [distal] }
    messages:
      calibration:
        payload: { $ref: "#/channels/calibration/messages/calibration/payload" }

  recording:
    address: rig/{id}/recording
    description: The recording that is running, or else the last one.
    parameters: *rig
    messages:
      recording:
        payload:
          title: RecordingState
          type: object
          properties:
            active: { type: boolean }
            recording: { type: [string, "null"], description: Its id under /api/recordings }
            name: { type: [string, "null"] }
            start_t: { type: [number, "null"], description: The gateway's `t` at the recording's time zero }
            seconds: { type: number }
            planned_seconds: { type: [number, "null"], description: The length at which it ends by itself }
            marks: { type: integer }
            problem: { type: [string, "null"], description: Why it ended although nobody asked }
            name_ref: { $ref: "#/components/schemas/messageRef" }
            problem_ref: { $ref: "#/components/schemas/messageRef" }
            simulated: { $ref: "#/components/schemas/simulated" }

  stored:
    address: rig/{id}/stored
    description: |
      Revision numbers of what the gateway stores. When one changes, fetch that kind of thing again over HTTP. Compare
      them only for equality; they also change at a restart.
    parameters: *rig
    messages:
      stored:
        payload:
          type: object
          properties:
            recordings: { type: integer, description: "Changes when one is begun, finished, renamed or deleted" }
            protocols: { type: integer, description: Changes when one is saved or deleted }
            practice: { type: integer, description: Changes when its text is replaced or removed }
            simulated: { $ref: "#/components/schemas/simulated" }

  protocol:
    address: rig/{id}/protocol
    description: The progress of a protocol, at each beat.
    parameters: *rig
    messages:
      protocol:
        payload:
          type: object
          properties:
            state: { type: string, enum: [idle, running, finished, ended] }
            protocol: { type: [string, "null"], description: Its id; null if it was sent as text }
            name: { type: [string, "null"] }
            seconds: { type: number, description: From its start to that of the beat under way }
            total_seconds: { type: [number, "null"], description: "Like `seconds`, it leaves out `wait` and `settle=steady`" }
            line: { type: [integer, "null"] }
            step: { type: [string, "null"] }
            prompt: { type: [string, "null"], description: Shown on every page }
            reason: { type: [string, "null"], description: What ended it early }
            warning: { type: [string, "null"], description: "A number in doubt, or a `record` that was refused" }
            changed: { type: boolean, description: The stored protocol has been changed or deleted since this run began }
            phase: { type: [string, "null"], enum: [pacing, settling, measuring, waiting, paused, null] }
            measured:
              type: [object, "null"]
              description: The step whose beats go into the table of steps
              properties:
                number: { type: integer, description: Counts the measured steps from 1 }
                bpm: { type: [number, "null"], description: As commanded }
                duty: { type: [number, "null"] }
                target_mmhg: { type: [number, "null"], description: The mean pressure that is held }
                swept: { type: [string, "null"], description: "In a sweep, the name of its first list" }
                timed_out: { type: boolean, description: "`settle=steady` ran out of time before it" }
            recording: { type: [string, "null"], description: "The latest recording that ran during it, with its table" }
            wait: { type: [string, "null"], description: "The text of a `wait`, perhaps empty, until `continue`" }
            next_beat_seconds: { type: [number, "null"], description: "In a `pause`, the whole seconds to the next beat" }
            name_ref: { $ref: "#/components/schemas/messageRef" }
            prompt_ref: { $ref: "#/components/schemas/messageRef" }
            reason_ref: { $ref: "#/components/schemas/messageRef" }
            warning_ref: { $ref: "#/components/schemas/messageRef" }
            simulated: { $ref: "#/components/schemas/simulated" }

  reflex:
    address: rig/{id}/reflex
    description: Reflex pacing, at each beat. The firing rates are the model's, averaged over the beat.
    parameters: *rig
    messages:
      reflex:
        payload:
          title: ReflexState
          type: object
          properties:
            "on": { type: boolean }
            set_point_mmhg: { type: [number, "null"] }
            gain: { type: [number, "null"] }
            t: { type: [number, "null"] }
            mean_mmhg: { type: [number, "null"] }
            bpm: { type: [number, "null"], description: The rate chosen for the next beat }
            baroreceptor_hz: { type: [number, "null"] }
            sympathetic_hz: { type: [number, "null"] }
            vagal_hz: { type: [number, "null"] }
            limited: { type: boolean, description: Whether a safety limit holds the rate }
            simulated: { $ref: "#/components/schemas/simulated" }

  demo:
    address: rig/{id}/demo
    description: The demo rig's knobs. Only `--demo` has this topic.
    parameters: *rig
    messages:
      demo:
        payload:
          type: object
          properties:
            air: { type: number, minimum: 0, maximum: 1.5, description: The air pressure as a fraction of normal }
            r: { type: number, minimum: 0.3, maximum: 4, description: mmHg·s/mL }
            c: { type: number, minimum: 0.3, maximum: 3, description: mL/mmHg }
            manual: { type: boolean, description: "The timing switch. When true, the rig's own timer beats." }
            manual_bpm: { type: number, minimum: 30, maximum: 180 }
            manual_duty: { type: number, minimum: 0.1, maximum: 0.8 }
            probe: { type: string, enum: [outflow, inflow], description: It cannot be moved during a recording }
            distal: { type: boolean, description: "Switches on the channel `distal`, a pressure 0.6 m down a tube" }
            simulated: { $ref: "#/components/schemas/simulated" }

  health:
    address: rig/{id}/health
    description: Sent every second, so it also shows that the gateway is alive.
    parameters: *rig
    messages:
      health:
        payload:
          type: object
          properties:
            t: { $ref: "#/components/schemas/time" }
            edge_lateness_us:
              type: object
              properties:
                edges: { type: integer }
                p50: { type: [integer, "null"] }
                p99: { type: [integer, "null"] }
                max: { type: [integer, "null"] }
            realtime: { type: boolean, description: Whether the pacer has real-time priority }
            drops:
              type: object
              additionalProperties: { type: integer }
              description: What each bounded queue has dropped
            free_disk_mb: { type: [integer, "null"] }
            cpu_temperature_c: { type: [number, "null"] }
            warnings: { type: array, items: { $ref: "#/components/schemas/warning" } }
            simulated: { $ref: "#/components/schemas/simulated" }

  summary:
    address: rig/{id}/summary
    description: The whole rig once a second, for an overview of many.
    parameters: *rig
    messages:
      summary:
        payload:
          type: object
          properties:
            t: { $ref: "#/components/schemas/time" }
            url: { type: string, description: The page's address }
            pacing: { $ref: "#/components/schemas/pacing" }
            beat:
              description: The latest, unless it is over five seconds old
              oneOf:
                - { $ref: "#/components/schemas/beat" }
                - { type: "null" }
            warning:
              description: The gravest
              oneOf:
                - { $ref: "#/components/schemas/warning" }
                - { type: "null" }
            trace:
              type: array
              items: { type: [number, "null"] }
              description: "The last four seconds of pressure, 25 points to the second; null in a gap"
            simulated: { $ref: "#/components/schemas/simulated" }

  uplink:
    address: rig/{id}/uplink
    description: The link to a shared broker, which gets a copy of every topic. Only `--uplink` has this topic.
    parameters: *rig
    messages:
      uplink:
        payload:
          type: object
          properties:
            state: { type: string, enum: [connecting, connected, unreachable, refused] }
            broker: { type: string }
            commands: { type: boolean, description: Whether commands from it are carried out }
            detail: { type: [string, "null"], description: What to check }
            detail_ref: { $ref: "#/components/schemas/messageRef" }
            simulated: { $ref: "#/components/schemas/simulated" }

  reply:
    address: rig/{id}/reply
    description: The answer to each command. It also goes to an MQTT 5 response topic, with the correlation data.
    parameters: *rig
    messages:
      reply:
        payload:
          type: object
          properties:
            id: { $ref: "#/components/schemas/id" }
            command: { type: string }
            ok: { type: boolean }
            error: { type: [string, "null"], description: "The refusal in English, for people" }
            error_ref: { $ref: "#/components/schemas/messageRef" }
            code: { type: [string, "null"], description: "The kind of refusal, which stays when the wording changes" }
            values: { $ref: "#/components/schemas/values" }
            field: { type: [string, "null"], description: The field at fault }
            line: { type: [integer, "null"], description: "The line at fault, in a text" }
            warning:
              description: For `stop`, the warning from `health` that the rig may go on pulsing, as on manual timing
              oneOf: [{ $ref: "#/components/schemas/warning" }, { type: "null" }]
            simulated: { $ref: "#/components/schemas/simulated" }

  # The examples can be sent to a demo rig in this order.
  cmd-pace:
    address: rig/{id}/cmd/pace
    description: >-
      Starts the pump, or changes its rhythm from the next beat, within the `limits` of `info`. Give `bpm`, `duty` or
      both, or a preset. A field left out keeps the value that `pacing` shows, at first 60 and 0.4. With
      `mean_mmhg`, and `duty` if wanted, the gateway chooses the rate that holds that mean pressure. The payload may also
      be a bare rate or preset, such as `72` or `rest`.
    parameters: *rig
    messages:
      pace:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            bpm: { type: number }
            duty: { type: number }
            preset:
              type: string
              enum: [rest, fast, long-systole]
              description: One of the `presets` in `info`
            mean_mmhg: { type: number, minimum: 10, description: At most three quarters of `max_pressure_mmhg` }
            start:
              type: boolean
              default: true
              description: If false, a stopped pump stays stopped, and keeps the rhythm for `cmd/start`. It is for sliders.
        examples:
          - payload: { mean_mmhg: 90 }
          - payload: { bpm: 80, start: false }
          - payload: { preset: rest }
          - payload: { id: a1, bpm: 72, duty: 0.35 }

  cmd-start:
    address: rig/{id}/cmd/start
    description: >-
      Starts the pump at the last steady rhythm, and does nothing to a running one. The payload may also be a button's:
      `PRESS`, `ON`, `true`, `1` or a Unix time, in any letter case, and no other.
    parameters: *rig
    messages:
      start:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
        examples:
          - payload: {}

  cmd-trigger:
    address: rig/{id}/cmd/trigger
    description: >-
      Gives pulses on the line that the setting `trigger` names, from the next beat on and whenever the pump runs, until
      it is switched off or the gateway ends. A field left out takes its default.
    parameters: *rig
    messages:
      trigger:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            "on": { type: boolean, default: true }
            phase: { type: number, minimum: 0, maximum: 1, default: 0, description: "Of the beat, from the start of systole" }
            width_ms: { type: number, minimum: 1, maximum: 100, default: 5 }
            every: { type: integer, minimum: 1, maximum: 1000, default: 1, description: One beat in so many }
        examples:
          - payload: { "on": false }
          - payload: { phase: 0.25, width_ms: 10, every: 2 }

  cmd-twin:
    address: rig/{id}/cmd/twin
    description: Chooses the twin. A parameter makes it manual, and one left out keeps its present value.
    parameters: *rig
    messages:
      twin:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            model: { $ref: "#/components/schemas/modelName" }
            mode: { type: string, enum: [fitted, manual] }
            r: { type: number, minimum: 0.001, maximum: 100 }
            c: { type: number, minimum: 0.001, maximum: 100 }
            zc: { type: number, minimum: 0.00001, maximum: 10 }
            l: { type: number, minimum: 0.000001, maximum: 10 }
            floor_mmhg: { type: number, minimum: -100, maximum: 300 }
        examples:
          - payload: { model: wk3, mode: manual, r: 1.2, c: 1.1, zc: 0.05 }
          - payload: { model: wk2, mode: fitted }

  cmd-record:
    address: rig/{id}/cmd/record
    description: Starts a recording. With `seconds` or `samples`, it ends by itself.
    parameters: *rig
    messages:
      record:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            name: { type: string, maxLength: 100 }
            seconds: { type: number, minimum: 0.01, maximum: 86400 }
            samples: { type: integer, minimum: 1, maximum: 10000000, description: Of pressure }
        examples:
          - payload: { name: Closing the tap, seconds: 600 }

  cmd-mark:
    address: rig/{id}/cmd/mark
    description: Marks this moment in the running recording. The payload may also be the bare text.
    parameters: *rig
    messages:
      mark:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            text: { type: string, maxLength: 500 }
        examples:
          - payload: { text: tap half closed }

  cmd-record-stop:
    address: rig/{id}/cmd/record-stop
    description: Ends the recording.
    parameters: *rig
    messages:
      record-stop:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
        examples:
          - payload: {}

  cmd-reflex:
    address: rig/{id}/cmd/reflex
    description: >-
      Lets the virtual patient's baroreflex set the rate of a running pump. Switching it off goes back to the rhythm
      before.
    parameters: *rig
    messages:
      reflex:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            "on": { type: boolean, default: true }
            set_point_mmhg: { type: number, minimum: 1, maximum: 300, description: At first the present mean pressure }
            gain: { type: number, minimum: 0, maximum: 3, description: "At first 1, which is the patient's" }
        examples:
          - payload: { "on": false }
          - payload: { set_point_mmhg: 100, gain: 1.5 }

  cmd-protocol:
    address: rig/{id}/cmd/protocol
    description: Starts a protocol, stored or given as text. Any `pace`, `stop` or fault ends it.
    parameters: *rig
    messages:
      protocol:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            name: { type: string, maxLength: 64, description: The id of a stored protocol }
            text: { type: string }
        examples:
          - payload: { name: rate-sweep }
          - payload: { text: "prompt Watch the pulse.\nramp bpm=90 seconds=20" }

  cmd-continue:
    address: rig/{id}/cmd/continue
    description: Ends a protocol's `wait`. The next step begins with the next beat. It is refused at any other time.
    parameters: *rig
    messages:
      continue:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
        examples:
          - payload: {}

  cmd-demo:
    address: rig/{id}/cmd/demo
    description: Turns the demo rig's knobs. It needs no key unless `anyone_may_turn_knobs` is false.
    parameters: *rig
    messages:
      demo:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            air: { type: number, minimum: 0, maximum: 1.5, description: The air pressure as a fraction of normal }
            r: { type: number, minimum: 0.3, maximum: 4, description: mmHg·s/mL }
            c: { type: number, minimum: 0.3, maximum: 3, description: mL/mmHg }
            manual: { type: boolean, description: "The timing switch. When true, the rig's own timer beats." }
            manual_bpm: { type: number, minimum: 30, maximum: 180 }
            manual_duty: { type: number, minimum: 0.1, maximum: 0.8 }
            probe: { type: string, enum: [outflow, inflow] }
            distal: { type: boolean, description: "Switches on the channel `distal`, a pressure 0.6 m down a tube" }
            reset: { type: boolean, description: Puts back every knob that is not given }
        examples:
          - payload: { air: 0.8, r: 1.7 }
          - payload: { reset: true }

  cmd-stop:
    address: rig/{id}/cmd/stop
    description: >-
      Sets the valve low at once, whatever its payload, size or flags, and also as a will. The `id` of a JSON object is
      echoed. It needs no key if `anyone_may_stop` is set.
    parameters: *rig
    messages:
      stop:
        payload: {}
        examples:
          - payload: {}

  cmd-reset:
    address: rig/{id}/cmd/reset
    description: Clears a fault whose cause is gone, and leaves the pump stopped. It takes the payloads of `cmd/start`.
    parameters: *rig
    messages:
      reset:
        payload:
          type: object
          additionalProperties: false
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
        examples:
          - payload: {}

  cmd-calibrate:
    address: rig/{id}/cmd/calibrate
    description: >-
      Calibrates the pressure, which must be flat, with the pump stopped. `zero` makes it read `mmhg`, or 0. `first-
      point` and `second-point` each take the true `mmhg`, at least 20 apart.
    parameters: *rig
    messages:
      calibrate:
        payload:
          type: object
          additionalProperties: false
          required: [step]
          properties:
            id: { $ref: "#/components/schemas/id" }
            deadline: { $ref: "#/components/schemas/deadline" }
            step: { type: string, enum: [zero, first-point, second-point, clear] }
            mmhg: { type: number, minimum: -99, maximum: 300 }
            channel: { type: string, default: pressure, description: Any pressure in `info.channels` }
        examples:
          - payload: { step: zero }
          - payload: { step: first-point, mmhg: 0 }
          - payload: { step: clear }

components:
  parameters:
    id: { description: The rig's id, default: rig1 }
  securitySchemes:
    instructor:
      type: userPassword
      description: The user name `instructor`, with the key as the password. A wrong key is refused at CONNECT.
    scram:
      type: scramSha256
      description: The same name and key through MQTT 5's enhanced authentication, which does not send the key.
  schemas:
    time: { type: number, description: "Seconds since the gateway started, on the monotonic clock" }
    epoch: { type: number, description: "`epoch_s` + `t` is Unix time, also after the gateway's clock has been set" }
    simulated: { type: boolean, description: Whether the data come from a simulated rig }
    id: { type: [string, number, "null"], maxLength: 128, description: Chosen by the sender and echoed in the reply }
    deadline:
      type: number
      description: >-
        The last `t` at which the command may act, at most 30 s ahead. Later it is refused with `deadline-passed`. Add a
        few seconds to the `t` of the latest `health`, so that a Start which the network delays cannot act late.
    modelName: { type: string, enum: [wk2, wk3, wk4s, wk4p] }
    values: { type: [object, "null"], additionalProperties: true, description: "What the message quotes, by name" }
    messageRef:
      type: [object, array, string, "null"]
      additionalProperties: true
      description: >-
        The English field beside it, in a form that a client can render in any language from the catalogue in
        `src/Catalog`. It is `{"id": "AREA.KEY", "values": {…}}` for an entry, whose values may be references too;
        `{"field": NAME}` for the name of a field or command; `{"number": DIGITS}` for a number with a decimal point; a
        string for text that no language changes; or an array of these to concatenate. Ids may change between releases.
    warning:
      type: object
      properties:
        code: { type: string }
        level: { type: string, enum: [notice, warning, alarm] }
        message: { type: string }
        message_ref: { $ref: "#/components/schemas/messageRef" }
        values: { $ref: "#/components/schemas/values" }
    pacing:
      type: object
      properties:
        state: { type: string, enum: [stopped, running, fault] }
        bpm: { type: number }
        duty: { type: number, description: The fraction of a beat in systole }
        fault:
          type: [object, "null"]
          properties:
            code:
              type: string
              enum:
                - stop-button
                - valve-lost
                - pacer-lost
                - over-pressure
                - pressure-lost
                - no-pulse
                - trigger-lost
                - pressure-stuck
                - pressure-clipped
                - pressure-unreadable
                - calibration-damaged
            message: { type: string }
            message_ref: { $ref: "#/components/schemas/messageRef" }
            values: { $ref: "#/components/schemas/values" }
        cause_remains: { type: boolean, description: True while a reset of the fault would be refused }
        driver: { type: [string, "null"], enum: [steady, protocol, reflex, pressure, null], description: What sets the beats }
        target_mmhg: { type: [number, "null"], description: The mean pressure that `pace` or a protocol is holding }
        limited:
          type: boolean
          description: >-
            True while that pressure is out of reach. The warning `pressure-limited` in `health` then says which knob to
            turn, and its `cause` is `fastest`, `slowest`, `filling`, `systolic` or `no-pulse`.
        simulated: { $ref: "#/components/schemas/simulated" }
    beat:
      type: object
      properties:
        t: { $ref: "#/components/schemas/time" }
        bpm: { type: number }
        systolic_mmhg: { type: number }
        diastolic_mmhg: { type: number }
        mean_mmhg: { type: number }
        flow_l_min: { type: [number, "null"] }
        stroke_ml: { type: [number, "null"] }
        channels:
          type: object
          description: Each channel over this beat, by its name and in its unit. Its values are null if it had a gap.
          additionalProperties:
            oneOf: [{ $ref: "#/components/schemas/channelBeat" }, { $ref: "#/components/schemas/downstreamBeat" }]
        epoch_s: { $ref: "#/components/schemas/epoch" }
        simulated: { $ref: "#/components/schemas/simulated" }
    channel:
      type: object
      properties:
        name: { type: string, pattern: "^[a-z0-9_]{1,24}$" }
        quantity: { type: string, enum: [pressure, flow, other] }
        unit: { type: string }
        column: { type: string, description: Its heading in a CSV file or a workbook }
        board: { type: string, description: Channels of one board share a clock }
        distance_m: { type: [number, "null"], description: How far downstream of `pressure` it is measured }
    channelBeat:
      type: object
      properties:
        max: { type: [number, "null"] }
        min: { type: [number, "null"] }
        mean: { type: [number, "null"] }
    downstreamBeat:
      type: object
      description: A further pressure
      properties:
        max: { type: [number, "null"] }
        min: { type: [number, "null"] }
        mean: { type: [number, "null"] }
        drop_mmhg: { type: [number, "null"], description: The mean of `pressure` less this one's }
        transit_ms: { type: [number, "null"], description: "From foot to foot, by intersecting tangents" }
        pwv_m_s: { type: [number, "null"], description: It needs the channel's `distance_m` }
        reason_code: { type: [string, "null"], enum: [other-clock, upstream, no-foot, null] }
        reason: { type: [string, "null"], description: Why there is no transit time }
        reason_ref: { $ref: "#/components/schemas/messageRef" }
