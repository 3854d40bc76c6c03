import type { Register } from '../command.js';

export const serviceKeys: Register = (program, out) => {
  program
    .command('service-keys')
    .description('make the keys with which services in separate processes call each other')
    .action(async () => {
      const { serviceNames } = await import('@meterhead/contracts');
      const { generateServiceKey } = await import('@meterhead/platform');
      const keys = serviceNames.map((service) => ({ service, ...generateServiceKey() }));

      out.say('# Give each service its own line, and no other, as METERHEAD_SERVICE_KEYS.');
      for (const key of keys) {
        const variable = `${key.service.toUpperCase().replaceAll('-', '_')}_KEY`;
        out.result(key, `${variable}=${key.service}=${key.privateKey}`);
      }
      const publicKeys = keys.map(({ service, publicKey }) => `${service}=${publicKey}`);
      out.say('# Give this to every service. It is no secret.');
      out.say(`METERHEAD_SERVICE_PUBLIC_KEYS=${publicKeys.join(',')}`);
    });
};
