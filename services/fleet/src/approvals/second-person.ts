import type { Identity } from '@meterhead/contracts';

const folded = (name: string): string => name.normalize('NFKC').toLowerCase();

function isAmong({ name, subject }: Identity, names: readonly string[]): boolean {
  return names.map(folded).some((one) => one === folded(name) || one === folded(subject));
}

/** Why the two could be one person, if they could. Whoever makes a token has seen it. */
export function whyNotSecond(approver: Identity, requester: Identity): string | undefined {
  if (isAmong(approver, [requester.name, requester.subject])) return 'You asked for this yourself.';
  if (isAmong(requester, approver.issuers)) {
    return `Your token descends from that of ${requester.name}, who asked for this. They can ask again with an operator's token of their own.`;
  }
  if (isAmong(approver, requester.issuers)) {
    return `The token of ${requester.name}, who asked for this, descends from yours.`;
  }
  return undefined;
}
