/** Whatever the environment says, a scratch head-end touches no real port, broker or database. */
export function scratchSettings(folder: string): Record<string, string> {
  const inherited = Object.keys(process.env).filter((name) =>
    /^(METERHEAD|KAFKA|MONGODB)_/.test(name),
  );
  return {
    ...Object.fromEntries(inherited.map((name) => [name, ''])),
    METERHEAD_DATA: folder,
    METERHEAD_LOG_LEVEL: 'warn',
    METERHEAD_HTTP_PORT: '0',
    METERHEAD_PUSH_PORT: '0',
    METERHEAD_INBOUND_PORT: '0',
    METERHEAD_MQTT_PORT: '0',
  };
}
