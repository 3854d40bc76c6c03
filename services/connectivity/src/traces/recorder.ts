import { describeTrace, type TraceEvent } from '@meterhead/dlms';
import { Collection, compress, decompress, pack, unpack, type Write } from '@meterhead/platform';
import type { QueuedJob } from '../queue/meter-queue.js';

/** One APDU: deciphered, if it is part of a read, else described with its secrets hidden. */
export interface TraceEntry {
  readonly time: number;
  readonly direction: TraceEvent['direction'];
  readonly apdu?: Uint8Array;
  readonly text?: string;
}

/** What a job exchanged between two commits. */
interface TracePart {
  readonly id: string;
  readonly meterId: string;
  readonly attempt: number;
  readonly createdAt: number;
  readonly deflated: Uint8Array;
}

export const traces = new Collection<TracePart>('connectivity.traces', {
  byTime: ['createdAt'],
  byMeter: ['meterId'],
});

export const entriesOf = ({ deflated }: TracePart): TraceEntry[] =>
  unpack(decompress(deflated)) as TraceEntry[];

const MAX_BYTES_PER_ATTEMPT = 4 * 1024 * 1024;
const PART_DIGITS = 6;
const GET_REQUEST = 0xc0;
/** The tags of get-response and read-response. */
const ANSWERS = [0xc4, 0x0c];

/** Keeps what the job at work exchanges, for the commit that holds its readings. */
export class Recorder {
  private job: QueuedJob | undefined;
  private entries: TraceEntry[] = [];
  private startedAt = 0;
  private parts = 0;
  private bytes = 0;

  begin(job: QueuedJob): void {
    this.job = job;
    this.entries = [];
    this.startedAt = Date.now();
    this.parts = 0;
    this.bytes = 0;
  }

  record(event: TraceEvent): void {
    if (!this.job || this.bytes > MAX_BYTES_PER_ATTEMPT) return;
    this.bytes += event.wire.length;
    const content =
      this.bytes > MAX_BYTES_PER_ATTEMPT
        ? { text: `The trace ends here, at its limit of ${MAX_BYTES_PER_ATTEMPT} bytes.` }
        : contentOf(event, this.job.operation.startsWith('read-'));
    this.entries.push({ time: Date.now(), direction: event.direction, ...content });
  }

  /** The writes that store what has been recorded since the last call. */
  take(): Write[] {
    if (!this.job || this.entries.length === 0) return [];
    const { id: jobId, meterId, attempts } = this.job;
    const id = `${jobId}/${this.startedAt}/${String(this.parts++).padStart(PART_DIGITS, '0')}`;
    const deflated = compress(pack(this.entries.splice(0)));
    return [traces.put({ id, meterId, attempt: attempts + 1, createdAt: Date.now(), deflated })];
  }
}

/** Other operations can be pointed at any attribute, a password too, so their answers are not kept. */
function contentOf(event: TraceEvent, isReading: boolean): Pick<TraceEntry, 'apdu' | 'text'> {
  const apdu = event.plain ?? event.wire;
  const isAnswer = ANSWERS.includes(apdu[0] ?? 0);
  if (apdu[0] === GET_REQUEST || (isAnswer && isReading)) return { apdu: Uint8Array.from(apdu) };
  return {
    text: isAnswer ? `<- an answer of ${apdu.length} bytes (hidden)` : describeTrace(event),
  };
}
