import { LAYERS } from '@meterhead/dlms';
import { Option } from 'commander';
import { repeated, wholeNumber, type Register } from '../command.js';
import type { Options } from '../decode/decode-file.js';

const SECONDS_A_DAY = 86_400;

export const decode: Register = (program, out) => {
  program
    .command('decode')
    .description('explain captured bytes: hex as you paste it, or binary')
    .argument('[file]', 'the capture, or - for standard input', '-')
    .addOption(
      new Option('--layer <layer>', 'the outermost layer (default: detect it)').choices(LAYERS),
    )
    .option('--ek <hex>', 'the encryption key')
    .option('--ak <hex>', 'the authentication key')
    .option('--system-title <hex>', "the sender's system title, where the bytes do not give it")
    .option('--profile <id>', 'the family of the meter', 'generic')
    .option(
      '--object <obis>',
      "read the data as this object's buffer, by the profile's capture list",
    )
    .option('--time-zone <zone>', "the meter's IANA zone, for times without a deviation")
    .option(
      '--channel <obis,scaler,unit>',
      'each channel of a buffer that does not name them, in order, such as 1-1:1.29.0,1,Wh',
      repeated,
    )
    .option('--period <seconds>', "such a buffer's capture period", wholeNumber(1, SECONDS_A_DAY))
    .option('--layouts <file>', 'push layouts and scalers to try, as YAML or JSON')
    .option('--frames', 'show each field of each frame too')
    .action(async (file: string, options: Options) => {
      const { decodeFile } = await import('../decode/decode-file.js');
      await decodeFile(file, options, out);
    });
};
