import { distributed } from './head-end.js';
import { sharedServers } from './servers/shared.js';

const PASSWORD = 'for-tests-only';

/** The head-end's settings for its gateways' broker: Mosquitto in distributed mode, else its own. */
export const brokerSettings = () =>
  distributed
    ? { METERHEAD_MQTT_URL: `mqtt://${sharedServers().mosquitto}` }
    : { METERHEAD_MQTT_PASSWORD: PASSWORD };

/** Where simulated gateways find that broker. */
export const brokerUrl = (headEnd) =>
  brokerSettings().METERHEAD_MQTT_URL ??
  `mqtt://meterhead:${PASSWORD}@127.0.0.1:${headEnd.ports.mqttPort}`;
