import { CLOCK_COLUMN, entryAccess, rangeAccess } from '@meterhead/cosem';
import { data, fromHex, toHex } from '@meterhead/dlms';
import { MeterSession } from '../index.js';
import { connect } from '../testing/connect.js';
import { useFleets } from '../testing/scenario.js';

const start = useFleets();
const BUFFER = { classId: 7, obis: '1-0:99.1.0.255', attribute: 2 };

test('P6: without selective access it gives only the whole buffer', async () => {
  const { row } = await start({ faults: { noSelectiveAccess: true } });
  const session = await connect(row);
  await expect(session.get({ ...BUFFER, access: entryAccess(1, 2) })).rejects.toThrow();
  expect((await session.get(BUFFER)).value).toHaveLength(288);
});

test('P1: the start of a range can be exclusive', async () => {
  const { row, meter } = await start();
  const session = await connect(row);
  const [from, to] = ['08', '09'].map((hour) => meter.stamp(Date.parse(`2026-10-26T${hour}:00Z`)));
  const count = async () =>
    (await session.get({ ...BUFFER, access: rangeAccess(CLOCK_COLUMN, from, to) })).value.length;
  expect(await count()).toBe(5);
  meter.faults.rangeStartExclusive = true;
  expect(await count()).toBe(4);
});

test('P3: null compression leaves out every time but the first', async () => {
  const { row } = await start({ faults: { nullCompression: true } });
  const rows = (await (await connect(row)).get(BUFFER)).value;
  expect(rows.filter(({ value }) => value[0].type !== 'null-data')).toEqual([rows[0]]);
});

describe('with the public client, byte by byte', () => {
  const AARQ = '601DA109060760857405080101BE10040E01000000065F1F040000121DFFFF';
  const SERIAL = '0001 0000600100FF 02 00';

  async function replyTo(request, faults) {
    const { meter } = await start({ faults });
    const session = new MeterSession(meter, { client: 16, logicalDevice: 1 }, () => undefined);
    await session.handle(fromHex(AARQ));
    return toHex((await session.handle(fromHex(request)))[0]);
  }

  test('S6: a release can go unsupported', async () => {
    expect(await replyTo('6200', {})).toMatch(/^63/);
    expect(await replyTo('6200', { noRelease: true })).toBe('D80202');
  });

  test('P4: a list can be too long', async () => {
    const list = `C003C1 02 ${SERIAL} ${SERIAL}`;
    const serial = toHex(new TextEncoder().encode('SIM00000001'));
    expect(await replyTo(list, {})).toBe(`C403C102${`00090B${serial}`.repeat(2)}`);
    expect(await replyTo(list, { maxReferences: 1 })).not.toContain(serial);
  });
});

test('pushes when a client asks, under a new counter each time', async () => {
  const { row, meter } = await start();
  const pushes = [];
  meter.onPush = async (apdus) => void pushes.push(...apdus);
  const session = await connect(row);
  const push = () =>
    session.action({ classId: 40, obis: '0-0:25.9.0.255', method: 1 }, data.integer(0));
  await push();
  await push();
  expect(pushes.map((apdu) => toHex(apdu).slice(0, 20))).toEqual(
    Array(2).fill(`DB08${row.system_title}`),
  );
  expect(pushes[0]).not.toEqual(pushes[1]);
});
