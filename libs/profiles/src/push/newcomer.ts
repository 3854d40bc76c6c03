/** What a family can tell of a meter that it does not know, from the header of its push. */
export interface Newcomer {
  readonly serialNumber: string;
  readonly timeZone: string;
}

/** @param title The system title in hex. */
export type NewcomerRule = (title: string, securityControl: number) => Newcomer | undefined;
