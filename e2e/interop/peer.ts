import { execFileSync, spawn } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const environment = beside('../../.cache/interop');
const python = `${environment}/bin/python`;
const requirements = beside('requirements.txt');
const installed = `${environment}/installed.txt`;

function install() {
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(requirements))) return;
  execFileSync('python3', ['-m', 'venv', '--clear', environment], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], {
    stdio: 'inherit',
  });
  copyFileSync(requirements, installed);
}

/** Gurux's client in a process of its own. It is GPL, so it is no part of our package. */
export function startPeer() {
  install();
  const child = spawn(python, ['-B', beside('gurux_client.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    /** Runs one session, and gives the result of each step. */
    async run(session) {
      child.stdin.write(`${JSON.stringify(session)}\n`);
      const { value, done } = await answers.next();
      if (done) throw new Error('The peer has exited.');
      const { results, error } = JSON.parse(value);
      if (error) throw new Error(`The peer failed: ${error}`);
      return results;
    },
    stop: () => child.stdin.end(),
  };
}
