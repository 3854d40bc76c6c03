import { distributed } from './head-end.js';
import { sharedServers } from './servers/shared.js';

const PASSWORD = 'for-tests-only';

const usualServers = () => (distributed ? sharedServers() : undefined);

/** The head-end's settings for its gateways' broker: Mosquitto in distributed mode, else its own. */
export const brokerSettings = (servers = usualServers()) =>
  servers
    ? { METERHEAD_MQTT_URL: `mqtt://${servers.mosquitto}` }
    : { METERHEAD_MQTT_PASSWORD: PASSWORD };

/** Where simulated gateways find that broker. */
export const brokerUrl = (headEnd, servers = usualServers()) =>
  brokerSettings(servers).METERHEAD_MQTT_URL ??
  `mqtt://meterhead:${PASSWORD}@127.0.0.1:${headEnd.ports.mqttPort}`;
