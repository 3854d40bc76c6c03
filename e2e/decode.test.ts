import { describeWithReferenceData, referenceJson } from './support/reference-data.js';
import { runCommand } from './support/command.js';

const decode = (input, ...args) => runCommand(['decode', ...args], { input });
const buffer = `0102
  0206 090C 07EA0105FF0A0F00FF800000 1100 1107 1100 1100 1100
  0206 00                            1180 1108 1100 1100 1100`;

describeWithReferenceData('a ciphered capture', () => {
  const capture = () => referenceJson('captures/kaifa-ma309-netz-noe-mbus.json');

  test('gives timed readings with its key, as JSON and for people', async () => {
    const { hex, keys, expect: wanted } = capture();
    const { lines } = await decode(Buffer.from(hex, 'hex'), '--ek', keys.ek, '--json');
    expect(lines).toMatchObject([{ layer: 'mbus', apdu: wanted.apdu, readings: wanted.readings }]);
    expect(lines[0].data.type).toBe('structure');
    const { stdout } = await decode(hex, '--ek', keys.ek);
    expect(stdout).toMatch(
      /2021-09-27T07:47:15Z +1-0:1\.8\.0\.255 +Active energy import.* 12937 +Wh/,
    );
  });

  test('stops at the envelope without a key, and exits 2 with a wrong one', async () => {
    const keyless = await decode(capture().hex, '--json');
    expect(keyless).toMatchObject({
      status: 0,
      lines: [{ apdu: 'general-glo-ciphering', readings: [] }],
    });
    const wrong = await decode(capture().hex, '--ek', 'AB'.repeat(16), '--json');
    expect(wrong).toMatchObject({ status: 2, stdout: '' });
    expect(wrong.stderr).toMatch(/deciphering-failed/);
  });
});

test("a buffer is read by the profile's capture list, in the meter's zone", async () => {
  const { lines } = await decode(
    buffer,
    '--object',
    '1-0:99.1.0',
    '--time-zone',
    'Europe/Vienna',
    '--json',
  );
  expect(lines[0].readings).toEqual([]);
  expect(lines[0].unscaled.filter(({ obis }) => obis === '1-0:1.8.0.255')).toMatchObject([
    { time: '2026-01-05T09:15:00Z', value: '7', quality: ['scaler-unknown'] },
    { time: '2026-01-05T09:30:00Z', value: '8', quality: ['power-down', 'scaler-unknown'] },
  ]);
});

test('truncated input exits 2 and names the byte', async () => {
  const { status, stderr } = await decode('C4 01 C1 00 09 0C 07');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/truncated.*at byte 6/)]);
});
