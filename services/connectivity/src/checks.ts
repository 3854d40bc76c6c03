import { deploymentOf, type Check, type Settings } from '@meterhead/platform';
import { MqttGateways } from '@meterhead/transport';
import { linkCredentials } from './links/tls-files.js';
import { connectivitySettings } from './settings.js';

export function ports(settings: Settings): Record<string, number> {
  const { METERHEAD_INBOUND_PORT, METERHEAD_MQTT_PORT, METERHEAD_MQTT_URL } =
    settings.read(connectivitySettings);
  const runsBroker = METERHEAD_MQTT_URL === undefined && !deploymentOf(settings).distributed;
  return { METERHEAD_INBOUND_PORT, ...(runsBroker && { METERHEAD_MQTT_PORT }) };
}

export function checks(settings: Settings): Check[] {
  const config = settings.read(connectivitySettings);
  const { METERHEAD_MQTT_URL: url, METERHEAD_MQTT_USERNAME: username } = config;
  const files: Check = {
    name: 'link certificates',
    run: () => (Object.values(linkCredentials(settings)).some(Boolean) ? 'readable' : 'none set'),
  };
  if (url === undefined) return [files];
  const broker: Check = {
    name: 'MQTT',
    advice: 'Check METERHEAD_MQTT_URL, its user and password, and METERHEAD_LINK_CA_FILE.',
    async run() {
      const [password, tls] = [config.METERHEAD_MQTT_PASSWORD, linkCredentials(settings)];
      await (await MqttGateways.connect({ url, username, password, tls })).close();
      return `connected to ${new URL(url).host}`;
    },
  };
  return [files, broker];
}
