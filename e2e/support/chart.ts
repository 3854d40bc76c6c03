import { fileURLToPath } from 'node:url';
import { parseAllDocuments } from 'yaml';
import { helm } from './tools.js';

export const CHART = fileURLToPath(new URL('../../helm/meterhead', import.meta.url));

/** The manifests of a release called "meterhead". */
export async function render(...args) {
  const { stdout } = await helm('template', 'meterhead', CHART, ...args);
  const manifests = parseAllDocuments(stdout).flatMap((document) => document.toJS() ?? []);
  const ofKind = (...kinds) => manifests.filter(({ kind }) => kinds.includes(kind));
  return { text: stdout, manifests, ofKind };
}

export const componentOf = ({ metadata }) => metadata.labels['app.kubernetes.io/component'];
export const podOf = ({ spec }) => spec.template?.spec ?? spec;
