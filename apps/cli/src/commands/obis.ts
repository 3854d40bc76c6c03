import { describeObis, parseObis, type ObisDescription } from '@meterhead/cosem';
import type { Register } from '../command.js';

const LABEL_WIDTH = 16;

export const obis: Register = (program, out) => {
  program
    .command('obis')
    .description('explain OBIS codes')
    .argument('<code...>', 'such as 1.8.1, 1-0:32.7.0*255, C.1.0 or 0100010800FF')
    .action((codes: string[]) => {
      for (const description of codes.map(parseObis).map(describeObis)) {
        out.result(description, explain(description));
      }
    });
};

function explain(description: ObisDescription): string {
  const { medium, channel, quantity, processing, classification, billingPeriod } = description;
  const groups = {
    'A medium': medium,
    'B channel': channel === 0 ? undefined : String(channel),
    'C quantity': quantity,
    'D processing': processing,
    'E class': classification,
    'F history': billingPeriod,
    'kind of value': quantity && description.kind,
  };
  const lines = Object.entries(groups).flatMap(([label, meaning]) =>
    meaning === undefined ? [] : [`  ${label.padEnd(LABEL_WIDTH)}${meaning}`],
  );
  return [`${description.obis}  ${description.name}`, ...lines].join('\n');
}
