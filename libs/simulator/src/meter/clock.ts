export interface Clock {
  /** Milliseconds since 1970, UTC. */
  now(): number;
}

/** A clock that stands still until a test moves it. */
export class ManualClock implements Clock {
  private time: number;

  constructor(start: number | string) {
    this.time = new Date(start).getTime();
  }

  now(): number {
    return this.time;
  }

  advance(milliseconds: number): void {
    this.time += milliseconds;
  }

  set(time: number | string): void {
    this.time = new Date(time).getTime();
  }
}
