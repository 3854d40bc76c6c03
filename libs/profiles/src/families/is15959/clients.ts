import { classes, cosemObject, type CosemObject } from '@meterhead/cosem';
import { passwordIn } from '../../keys/password.js';
import type { ClientProfile } from '../../profile/profile.js';

const associationOf = (e: number): CosemObject<typeof classes.associationLn> =>
  cosemObject(classes.associationLn, `0-0:40.0.${e}.255`);

const AES_128_BYTES = 16;

/**
 * Table 3. A meter that has keys is spoken to under advanced security (7.1.2). The standard defines
 * no counter objects, so these are the Blue Book's, and a meter may lack them.
 */
export const clients: Readonly<Record<string, ClientProfile>> = {
  public: { sap: 16, authentication: 'none' },
  reader: {
    sap: 32,
    authentication: 'lls',
    policy: 'by-keys',
    securitySetup: '0-0:43.0.2.255',
    counter: '0-0:43.1.2.255',
    // 7.5.1.2
    changeSecret: passwordIn(associationOf(2).obis, 'utility'),
  },
  utility: {
    sap: 48,
    authentication: 'hls-aes',
    policy: 'by-keys',
    securitySetup: '0-0:43.0.3.255',
    counter: '0-0:43.1.3.255',
    // 7.5.1.3
    changeSecret: {
      kind: 'hls-secret',
      by: 'utility',
      bytes: AES_128_BYTES,
      async write(meter, secret) {
        await meter.invoke(associationOf(3), 'changeHlsSecret', secret);
      },
    },
  },
};
