import { toHex } from '@meterhead/dlms';
import type { Command } from 'commander';
import { Api, path } from '../api.js';
import { campaignColumns, showMembers, watchCampaign, type Campaign } from '../campaigns.js';
import { repeated, type Register } from '../command.js';
import { openInput } from '../files.js';
import type { Columns, Output } from '../output.js';

interface Image {
  readonly identifier: string;
  readonly size: number;
  readonly sha256: string;
  readonly signedBy: string;
  readonly fitsProfiles: readonly string[];
}

interface UploadOptions {
  readonly identifier: string;
  readonly reportsAs?: string;
  readonly profile?: string[];
  readonly fitsVersion?: string[];
  readonly signature?: string;
}

interface Preview {
  readonly eligible: number;
  readonly eligibleMeters: readonly string[];
  readonly notEligible: readonly { reason: string; count: number; meters: readonly string[] }[];
  readonly waves: number;
  readonly canary: number;
  readonly soakMinutes: number;
}

const IMAGES = '/v1/firmware/images';
const CAMPAIGNS = '/v1/firmware/campaigns';
const METERS_NAMED = 3;

const COMMANDS = {
  pause: 'give out no more work, and call back what has not begun',
  resume: 'go on after a pause, or after a halt in spite of its failures',
  approve: 'let the present wave be activated',
  retry: 'try the failed meters again',
  cancel: 'end a campaign for good',
};

const imageColumns: Columns<Image> = {
  identifier: (image) => image.identifier,
  bytes: (image) => image.size,
  'signed by': (image) => image.signedBy,
  fits: (image) => image.fitsProfiles.join(', ') || 'any profile',
  'sha-256': (image) => image.sha256,
};

export const firmware: Register = (program, out) => {
  const group = program.command('firmware').description('roll out firmware');
  addKeyCommands(group, out);
  addImageCommands(group, out);
  addStartCommand(group, out);
  addCampaignCommands(group, out);
};

function addKeyCommands(group: Command, out: Output): void {
  type Key = { id: string; manufacturer: string | null };
  const columns: Columns<Key> = {
    name: (key) => key.id,
    'for meters of': (key) => key.manufacturer ?? 'any',
  };
  const keys = group.command('keys').description("the manufacturers' keys that may sign images");

  keys
    .command('add <name> <file>')
    .description('trust a P-256 public key or certificate in PEM')
    .option('--manufacturer <id>', 'only for system titles that begin with these three letters')
    .action(async (name: string, file: string, { manufacturer }: { manufacturer?: string }) => {
      const body = { pem: await (await openInput(file)).text(), manufacturer };
      const route = path`/v1/firmware/keys/${name}`;
      await out.table([await Api.fromEnvironment().json<Key>('PUT', route, { body })], columns);
    });
  keys.command('list').action(async () => {
    await out.table(await Api.fromEnvironment().get<Key[]>('/v1/firmware/keys'), columns);
  });
  keys.command('remove <name>').action(async (name: string) => {
    await Api.fromEnvironment().json('DELETE', path`/v1/firmware/keys/${name}`);
    out.result({ removed: name }, 'Removed.');
  });
}

function addImageCommands(group: Command, out: Output): void {
  group
    .command('upload <file>')
    .description('store an image, if a trusted key has signed it')
    .requiredOption('--identifier <text>', 'the identifier that meters know it by')
    .option('--reports-as <text>', 'the version that meters report with it, if not the identifier')
    .option('--profile <id>', 'a family that it fits (repeatable)', repeated)
    .option('--fits-version <text>', 'a running version that it fits (repeatable)', repeated)
    .option('--signature <file>', 'a detached signature, if the image does not end in its own')
    .action(async (file: string, options: UploadOptions) => {
      const detached =
        options.signature && (await (await openInput(options.signature)).arrayBuffer());
      const query = {
        identifier: options.identifier,
        version: options.reportsAs,
        profiles: options.profile?.join(),
        fitsVersions: options.fitsVersion?.join(),
        signature: detached && toHex(new Uint8Array(detached)),
      };
      const upload = { type: 'application/octet-stream', content: await openInput(file) };
      const image = await Api.fromEnvironment().json<Image>('POST', IMAGES, { query, upload });
      await out.table([image], imageColumns);
    });

  group
    .command('images')
    .description('list images')
    .action(() => out.table(Api.fromEnvironment().list<Image>(IMAGES), imageColumns, 'No images.'));
}

function addStartCommand(group: Command, out: Output): void {
  group
    .command('start <image>')
    .description('start a campaign: a canary, then waves')
    .option('--group <name>', 'the meters of a group')
    .option('--all', 'the whole fleet')
    .option('--dry-run', 'only show who is eligible')
    .option('--wait', 'follow it, and exit 1 if it halts or a meter fails')
    .option('--canary <meters>', 'default: 1%, at most 100', Number)
    .option('--wave-size <meters>', 'default: a tenth, at least 50', Number)
    .option('--max-failure-percent <n>', 'of a wave, past which it halts (default: 5)', Number)
    .option('--soak-minutes <n>', 'default: 60 from 1,000 meters up, else 0', Number)
    .option('--confirm-minutes <n>', 'for a meter to come back upgraded (default: 30)', Number)
    .option('--approval', 'wait between transfer and activation of each wave')
    .option('--no-read-first', 'activate even if the load profile cannot be read first')
    .option('--window <from-to>', "such as 22:00-05:00, in each meter's zone")
    .option('--activate-at <time>', "by the meters' own scheduler")
    .option('--concurrency <n>', 'meters at once (default: 100)', Number)
    .option('--cell-concurrency <n>', 'in one cell or gateway (default: 4)', Number)
    .option('--cell-bytes-per-second <n>', 'in one cell or gateway', Number)
    .action(async (image: string, { dryRun, wait, ...plan }: { dryRun?: true; wait?: true }) => {
      const api = Api.fromEnvironment();
      if (dryRun) {
        const preview = await api.post<Preview>(`${CAMPAIGNS}/preview`, { image, ...plan });
        out.result(preview, describePreview(preview));
        return;
      }
      const campaign = await api.post<Campaign>(CAMPAIGNS, { image, ...plan });
      if (wait) await watchCampaign(api, campaign.id, out);
      else out.result(campaign, `Follow it with: meterhead firmware watch ${campaign.id}`);
    });
}

function describePreview(preview: Preview): string {
  const { eligible, eligibleMeters, notEligible, waves, canary, soakMinutes } = preview;
  const some = (ids: readonly string[]): string =>
    ids.slice(0, METERS_NAMED).join(', ') + (ids.length > METERS_NAMED ? ', ...' : '');
  const plan = `in ${waves} waves, with a canary of ${canary} and a soak of ${soakMinutes} minutes`;
  return [
    eligible > 0 ? `${eligible} eligible (${some(eligibleMeters)}), ${plan}.` : 'None is eligible.',
    ...notEligible.map(({ count, meters, reason }) => `${count} not (${some(meters)}): ${reason}`),
  ].join('\n');
}

function addCampaignCommands(group: Command, out: Output): void {
  group
    .command('list')
    .description('list campaigns')
    .action(() =>
      out.table(Api.fromEnvironment().list<Campaign>(CAMPAIGNS), campaignColumns, 'No campaigns.'),
    );

  group
    .command('watch <id>')
    .description('follow a campaign until it ends or needs a person')
    .action((id: string) => watchCampaign(Api.fromEnvironment(), id, out));

  group
    .command('meters <id>')
    .description("show each meter's step and cause")
    .option('--step <step>', 'such as failed or not-eligible')
    .action((id: string, { step }: { step?: string }) =>
      showMembers(Api.fromEnvironment(), id, step, out),
    );

  for (const [command, description] of Object.entries(COMMANDS)) {
    group
      .command(`${command} <id>`)
      .description(description)
      .action(async (id: string) => {
        const route = path`/v1/firmware/campaigns/${id}/commands`;
        await out.table(
          [await Api.fromEnvironment().post<Campaign>(route, { command })],
          campaignColumns,
        );
      });
  }
}
