import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const WARM_UP_MS = 3000;
const ROUNDS = 9;
const ROUND_MS = 300;

export function percentile(samples, share) {
  const sorted = samples.toSorted((a, b) => a - b);
  return sorted[Math.ceil(sorted.length * share) - 1];
}

/** The median CPU time of one call, in microseconds, with the garbage collector's share. */
export function cpuMicroseconds(work) {
  function round(milliseconds) {
    const [until, before] = [performance.now() + milliseconds, process.cpuUsage()];
    let calls = 0;
    while (performance.now() < until) for (let n = 0; n < 20; n++, calls++) work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / calls;
  }
  round(WARM_UP_MS);
  return percentile(
    Array.from({ length: ROUNDS }, () => round(ROUND_MS)),
    0.5,
  );
}

export async function seconds(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** The resident memory of a head-end's first process in bytes: `VmRSS` now, or `VmHWM` at its peak. */
export function memoryOf(headEnd, field) {
  const status = readFileSync(`/proc/${headEnd.replicas[0].command.pid}/status`, 'utf8');
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)[1]) * 1024;
}

/** The CPU time that a head-end's processes have used so far, in seconds. */
export function cpuSecondsOf({ replicas }) {
  const ticks = replicas.map(({ command }) => {
    const fields = readFileSync(`/proc/${command.pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  });
  return ticks.reduce((sum, one) => sum + one) / Number(execFileSync('getconf', ['CLK_TCK']));
}

/** Gives a function for the share of CPU time that a virtual machine's host has withheld since. */
export function watchStolenTime() {
  function ticks() {
    const fields = readFileSync('/proc/stat', 'utf8').split(/\s+/, 9).slice(1).map(Number);
    return { all: fields.reduce((sum, one) => sum + one), stolen: fields.at(-1) };
  }
  const before = ticks();
  return () => {
    const now = ticks();
    return (now.stolen - before.stolen) / (now.all - before.all);
  };
}
