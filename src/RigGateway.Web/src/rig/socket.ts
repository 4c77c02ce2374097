import type { MqttClient } from "mqtt";
import type { Credentials } from "./access";
import { createRandomId } from "./digestFetch";

const authFailureCodes = [134, 135];
const authenticationMethod = "SCRAM-SHA-256";
const continueAuthentication = 24;

/** Imports the MQTT library and returns a function that opens one connection, without retries or a queue. */
export async function loadSocketFactory(credentials?: Credentials): Promise<() => MqttClient> {
  const [mqtt, scram] = await Promise.all([import("mqtt"), credentials && import("./scram")]);
  const url = `${location.origin.replace("http", "ws")}/mqtt`;
  const options = {
    protocolVersion: 5,
    reconnectPeriod: 0,
    queueQoSZero: false,
    // The default timers run in a worker made from a blob, which the content security policy forbids.
    timerVariant: "native",
  } as const;
  if (!credentials || !scram) return () => mqtt.default.connect(url, options);

  return () => {
    const clientFirst = scram.createClientFirst(credentials.username, createRandomId());
    const client = mqtt.default.connect(url, { ...options, properties: createAuthProperties(clientFirst) });
    client.handleAuth = (challenge, respond) => {
      const serverFirst = `${challenge.properties?.authenticationData}`;
      const properties = createAuthProperties(scram.createClientFinal(credentials.password, clientFirst, serverFirst));
      respond(undefined, { cmd: "auth", reasonCode: continueAuthentication, properties });
    };
    return client;
  };
}

// mqtt-packet writes a string as binary data, though its types ask for a Buffer, which a browser lacks.
const createAuthProperties = (message: string) => ({
  authenticationMethod,
  authenticationData: message as unknown as Buffer,
});

export const isAuthFailure = (error: Error) => "code" in error && authFailureCodes.includes(Number(error.code));
