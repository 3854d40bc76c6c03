import { coreSettings, deploymentOf } from '../settings/core.js';
import type { Settings } from '../settings/settings.js';
import type { Service } from '../start/service.js';
import { findingOf, type Finding } from './check.js';
import { settingsCheck, spellingCheck } from './configuration.js';
import {
  collectorChecks,
  kafkaCheck,
  mongodbCheck,
  oidcChecks,
  peerChecks,
} from './connections.js';
import { dataFolderCheck, nodeCheck, portCheck, sqliteCheck } from './machine.js';

export interface Examination {
  /** Those that are to run with these settings, and all that there are. */
  readonly services: readonly Service[];
  readonly allServices: readonly Service[];
  readonly settings: Settings;
  /** They are running, so their ports are taken. */
  readonly running: boolean;
}

/** Tries what `up` would need. Connections are tried only once the settings are valid. */
export async function examine(examination: Examination): Promise<Finding[]> {
  const { services, allServices, settings, running } = examination;
  const valid = await findingOf(settingsCheck(services, settings));
  const first = [await findingOf(nodeCheck), await findingOf(spellingCheck(allServices)), valid];
  if (!valid.ok) return first;

  const { distributed, dataFolder, host } = deploymentOf(settings);
  const ports = {
    METERHEAD_HTTP_PORT: settings.read(coreSettings).METERHEAD_HTTP_PORT,
    ...Object.fromEntries(services.flatMap((one) => Object.entries(one.ports?.(settings) ?? {}))),
  };
  const checks = [
    ...(distributed
      ? [kafkaCheck(settings), mongodbCheck(settings)]
      : [sqliteCheck, dataFolderCheck(dataFolder)]),
    ...Object.entries(running ? {} : ports).map(([name, port]) => portCheck(name, host, port)),
    ...services.flatMap((one) => one.checks?.(settings) ?? []),
    ...oidcChecks(settings),
    ...peerChecks(settings),
    ...collectorChecks(),
  ];
  return [...first, ...(await Promise.all(checks.map(findingOf)))];
}
