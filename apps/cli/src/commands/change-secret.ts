import { Option } from 'commander';
import type { Register } from '../command.js';
import type { SecretOptions } from '../direct/change-secret.js';
import { withDirectOptions } from '../direct/options.js';

export const changeSecret: Register = (program, out) => {
  withDirectOptions(program.command('change-secret'))
    .description("give one meter's client a new password or HLS secret, with no head-end")
    .requiredOption('--of <client>', 'the client whose secret it is, such as reader')
    .addOption(
      new Option('--new-secret <secret>', 'a password as text, or an HLS secret in hex')
        .env('METERHEAD_NEW_SECRET')
        .makeOptionMandatory(),
    )
    .action(async (link: string, options: SecretOptions) => {
      const { changeSecretOf } = await import('../direct/change-secret.js');
      await changeSecretOf(link, options, out);
    });
};
