export interface TraceEvent {
  readonly direction: 'sent' | 'received';
  /** The APDU as it travelled, after any general block transfer was joined. */
  readonly wire: Uint8Array;
  /** The same without protection; absent if that could not be removed. */
  readonly plain?: Uint8Array;
}
